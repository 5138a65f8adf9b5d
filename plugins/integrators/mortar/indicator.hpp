#pragma once

#include <optional>
#include <vector>

#include "tawara/support/archive.hpp"

#include "layout.hpp"

namespace tawara::mortar {

/// The least and the greatest V in a subdomain.
struct Span {
  double low = 0;
  double high = 0;
};

/// Decides which subdomains are refined, from the variation of V over each. Every rank decides for all.
///
/// A subdomain holds the front if the variation is above the threshold, as in the paper, or if it is
/// stimulated. Its neighbors are refined as soon as the foot of that front reaches them.
class Indicator : public Stateful {
 public:
  /// With no threshold, it is a share of the swing of V so far, and so suits models in any unit.
  Indicator(const Decomposition& parts, std::optional<double> threshold, Flags always_refined);

  void arrange(const Layout& layout);

  /// Collective.
  void measure(const ConstVector& v);
  const std::vector<Span>& spans() const { return spans_; }
  const Flags& always_refined() const { return always_refined_; }

  /// The range of V so far, in mV, but no more than that of an action potential.
  double swing() const;
  double threshold() const;

  /// The mesh to go on with; empty if the present one will do.
  std::optional<Flags> choose(const Flags& refined, const Flags& stimulated) const;

  void save_or_load(Archive& archive) override;

 private:
  Flags above(double limit, const Flags& stimulated) const;

  const Decomposition& parts_;
  std::optional<double> threshold_;
  Flags always_refined_;
  Indices bounds_;  // where each of this rank's subdomains begins and ends
  Array<Span> own_spans_;
  std::vector<Span> spans_;
  Span ever_{HUGE_VAL, -HUGE_VAL};
};

}  // namespace tawara::mortar
