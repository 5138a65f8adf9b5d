#include "tawara/simulation/operator.hpp"

#include <stdexcept>

#include "tawara/plugin/features.hpp"

namespace tawara {
namespace {

[[noreturn]] void lacks(const std::string& feature) {
  throw std::logic_error("an operator was asked for " + feature + ", which it does not implement");
}

}  // namespace

void Operator::diffusion_rate(double /*time*/, const Vector& /*v*/, const Vector& /*rate*/) {
  lacks(feature::explicit_diffusion);
}

double Operator::decay_bound() { lacks(feature::explicit_diffusion); }

std::unique_ptr<ImplicitSystem> Operator::implicit_system(double /*dt*/, double /*theta*/) {
  lacks(feature::implicit_diffusion);
}

BilinearForm Operator::element_form(double /*mass*/, double /*stiffness*/) const {
  lacks(feature::element_matrices);
}

}  // namespace tawara
