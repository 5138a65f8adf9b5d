// The bidomain and bath solutions of Pathmanathan and Gray 2014.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "support/bidomain.hpp"
#include "verification/monodomain/manufactured.hpp"

namespace tawara::test {
namespace {

const double k_paper = 1 / std::sqrt(2.0);
const Principal sigma_i{1.1 / (M_PI * M_PI), 1.2 / (M_PI * M_PI), 0.3 / (M_PI * M_PI)};

struct Method {
  const char* name;
  Words changes;
  int order;

  /// The step shrinks so that the whole error is of second order in h.
  Words on(int cells) const {
    return changes + Words{fmt::format("integrator.dt={}", std::pow(1.0 / cells, 2.0 / order)),
                           "operator.type=bidomain", "operator.elliptic_solver.tolerance=1e-8"};
  }
};

const Method crank_nicolson{
    "coupled Crank-Nicolson",
    {"integrator.type=semi_implicit", "integrator.splitting=strang", "tissue[0].cell.scheme=rk2",
     "integrator.solver.tolerance=1e-8", "operator.mass=consistent"},
    2};
const Method backward_euler{
    "coupled backward Euler",
    {"integrator.type=semi_implicit", "integrator.theta=1", "integrator.solver.tolerance=1e-8"},
    1};
const Method decoupled{"decoupled", {"integrator.type=semi_implicit", "operator.form=decoupled"}, 1};
const Method ost{"ost", {"integrator.type=ost"}, 1};

struct Errors {
  double v = 0, phi_e = 0;
};

/// The root mean square of the difference, but for a constant.
double error_but_for_constant(const std::vector<double>& found, const std::vector<double>& exact) {
  double sum = 0, squares = 0;
  for (int node = 0; node < count(found); ++node) {
    sum += found[node] - exact[node];
    squares += std::pow(found[node] - exact[node], 2);
  }
  return std::sqrt(squares / count(found) - std::pow(sum / count(found), 2));
}

/// V is a mode of any diagonal conductivity, so phi_e = -k V also where the anisotropies differ.
Errors errors_in_box(Shape shape, int cells, const Method& method, const Principal& outside_over_inside) {
  double inside = 0, both = 0;
  Principal sigma_e{};
  for (int axis = 0; axis < 3; ++axis) {
    sigma_e[axis] = sigma_i[axis] * outside_over_inside[axis];
    const double mode = axis < info(shape).dimension ? std::pow((axis + 1) * M_PI, 2) : 0;
    inside += mode * sigma_i[axis];
    both += mode * (sigma_i[axis] + sigma_e[axis]);
  }
  const double k = inside / both;
  const std::string tissue = fmt::format(
      R"(tissue[0]={{"cell": {{"type": "manufactured", "beta": {}}}, "chi": 300, "cm": 2, "sigma_i": [{}], "sigma_e": [{}]}})",
      -inside * (1 - k), fmt::join(sigma_i, ","), fmt::join(sigma_e, ","));
  const ManufacturedRun run(shape, cells, Words{tissue} + method.on(cells));
  std::vector<double> exact = run.exact_v;
  for (double& value : exact) value *= -k;
  return {run.error, error_but_for_constant(run.phi_e, exact)};
}

/// Tissue on [0, 1] between two baths, with a current of alpha through them all.
Errors errors_with_bath(const std::string& size, int cells, const Method& method) {
  constexpr double alpha = 0.01;
  const double k = k_paper, se = sigma_i[0] * (1 - k) / k, sb = se / 2, h = 1.0 / cells;
  const auto across = static_cast<int>(std::count(size.begin(), size.end(), ','));
  LiveRun run(fmt::format(R"({{
    "mesh": {{"type": "box", "size": [{0}], "origin": [-1, 0, 0], "h": {1}}},
    "tissue": [{{"cell": {{"type": "manufactured", "beta": {2}}}, "chi": 300, "cm": 2, "sigma_i": {3}, "sigma_e": {4}}},
               {{"where": {{"type": "complement", "of": {{"type": "box", "min": 0, "max": 1}}}}, "bath": {5}}}],
    "stimuli": [{{"where": {{"type": "box", "min": 2, "max": 2}}, "into": "extracellular", "duration": 1, "current": {6}}},
                {{"where": {{"type": "box", "min": -1, "max": -1}}, "into": "extracellular", "duration": 1, "current": -{6}}}],
    "duration": 1, "observers": []}})",
                          size, h, -1.1 * (1 - k), sigma_i[0], se, sb, alpha * std::pow(0.2, across)),
              method.on(cells));
  const auto x_at = [&](int node) { return run.mesh().position(node)[0]; };
  const std::vector<int>& sites = run.domain().sites().nodes;
  std::vector<double> v, u1, u2, u3;
  for (const int node : sites) {
    const double x = x_at(node);
    u3.push_back(-alpha * x / se);
    v.push_back(std::cos(M_PI * x) + u3.back());
    u1.push_back(1 + x + std::cos(M_PI * x));
    u2.push_back(1 / std::sqrt(1 + x));
  }
  copy_to_device(v, run.domain().voltage());
  int state = 0;
  for (const auto& values : {u1, u2, u3})
    run.domain().cells().batches().at(0).model->set_state(state++, to_device("state", values));
  run.run_until(1);

  const double s = std::sqrt(2.0);
  std::vector<double> exact;
  for (int node = 0; node < run.mesh().node_count(); ++node) {
    const double x = x_at(node), within = std::clamp(x, 0.0, 1.0);
    exact.push_back(-k * s * std::cos(M_PI * within) + alpha * within / se + alpha * (x - within) / sb);
  }
  v = at_nodes(run, "v");
  double squares = 0;
  for (const int node : sites)
    squares += std::pow(v[node] - s * std::cos(M_PI * x_at(node)) + alpha * x_at(node) / se, 2);
  return {std::sqrt(squares / count(sites)), error_but_for_constant(at_nodes(run, "phi_e"), exact)};
}

void expect_second_order(const Errors& coarse, const Errors& fine, const Method& method) {
  const double v = std::log2(coarse.v / fine.v), phi_e = std::log2(coarse.phi_e / fine.phi_e);
  std::cout << fmt::format("{}: order {:.2f} in V and {:.2f} in phi_e; errors {:.1e} and {:.1e}\n",
                           method.name, v, phi_e, fine.v, fine.phi_e);
  EXPECT_GT(v, 1.85) << method.name;
  EXPECT_GT(phi_e, 1.85) << method.name;
}

class EveryShape : public testing::TestWithParam<Shape> {
 protected:
  static void expect_order(const Method& method, const Principal& outside_over_inside) {
    const int cells = info(GetParam()).dimension == 3 ? 10 : 20;
    expect_second_order(errors_in_box(GetParam(), cells, method, outside_over_inside),
                        errors_in_box(GetParam(), 2 * cells, method, outside_over_inside), method);
  }
};

TEST_P(EveryShape, IsOfSecondOrder) {
  const double ratio = (1 - k_paper) / k_paper;
  expect_order(crank_nicolson, {ratio, ratio, ratio});
}

TEST_P(EveryShape, IsOfSecondOrderWithUnequalAnisotropy) {
  expect_order(crank_nicolson, {0.5, 2, 4});
  if (info(GetParam()).dimension != 2) return;
  for (const Method& method : {backward_euler, decoupled, ost}) expect_order(method, {0.5, 2, 4});
}

INSTANTIATE_TEST_SUITE_P(Bidomain, EveryShape,
                         testing::Values(Shape::line, Shape::triangle, Shape::quadrilateral,
                                         Shape::tetrahedron, Shape::hexahedron, Shape::prism, Shape::pyramid),
                         [](const auto& shape) { return tawara::info(shape.param).name; });

TEST(Bath, IsOfSecondOrderUnderEachMethod) {
  for (const Method& method : {crank_nicolson, backward_euler, decoupled, ost})
    expect_second_order(errors_with_bath("3", 20, method), errors_with_bath("3", 40, method), method);
}

TEST(Bath, IsOfSecondOrderInASheetAndASlab) {
  for (const char* size : {"3, 0.2", "3, 0.2, 0.2"})
    expect_second_order(errors_with_bath(size, 10, crank_nicolson),
                        errors_with_bath(size, 20, crank_nicolson), crank_nicolson);
}

}  // namespace
}  // namespace tawara::test
