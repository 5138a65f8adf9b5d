#include "indicator.hpp"

#include <algorithm>

namespace tawara::mortar {
namespace {

/// The default threshold, as a share of the swing.
constexpr double front_share = 0.1;

/// The variation that marks the foot of a front next door, as a share of the threshold.
constexpr double foot_share = 0.02;

/// A change of mesh costs about half a step. So each takes in all that is this near its threshold, which also
/// stops a subdomain from flickering, and none is made to free less than this share of the refined ones.
constexpr double nearly = 0.7;
constexpr double worth_freeing = 0.15;

/// Running extremes are kept lane by lane, so that the loop vectorizes.
void find_spans(const Indices& bounds, const ConstVector& v, const Array<Span>& spans) {
  for_each(
      "mortar::spans", count(spans), KOKKOS_LAMBDA(int slot) {
        constexpr int lanes = cell::lanes;
        const int begin = bounds(2 * slot), end = bounds(2 * slot + 1);
        double low[lanes], high[lanes];
        for (int lane = 0; lane < lanes; ++lane) low[lane] = high[lane] = v(begin);
        const auto include = [&](int lane, double least, double most) {
          low[lane] = least < low[lane] ? least : low[lane];
          high[lane] = most > high[lane] ? most : high[lane];
        };
        int at = begin;
        for (; at + lanes <= end; at += lanes) {
          for (int lane = 0; lane < lanes; ++lane) include(lane, v(at + lane), v(at + lane));
        }
        for (; at < end; ++at) include(0, v(at), v(at));
        for (int lane = 1; lane < lanes; ++lane) include(0, low[lane], high[lane]);
        spans(slot) = {low[0], high[0]};
      });
}

}  // namespace

Indicator::Indicator(const Decomposition& parts, std::optional<double> threshold, Flags always_refined)
    : parts_(parts),
      threshold_(threshold),
      always_refined_(std::move(always_refined)),
      own_spans_("mortar::spans", parts.own().size()),
      spans_(parts.size()) {}

void Indicator::arrange(const Layout& layout) {
  std::vector<int> bounds;
  for (const int subdomain : parts_.own())
    bounds.insert(bounds.end(),
                  {layout.start(subdomain), layout.start(subdomain) + layout.nodes(subdomain).size()});
  bounds_ = to_device("mortar::bounds", bounds);
}

void Indicator::measure(const ConstVector& v) {
  find_spans(bounds_, v, own_spans_);
  const std::vector<Span> own = to_host(own_spans_);
  std::vector<double> all(2 * spans_.size());
  for (int slot = 0; slot < count(own); ++slot) {
    all[2 * parts_.own()[slot]] = own[slot].low;
    all[2 * parts_.own()[slot] + 1] = own[slot].high;
  }
  parts_.comm().sum_each(all);
  for (int subdomain = 0; subdomain < count(spans_); ++subdomain) {
    const Span& span = spans_[subdomain] = {all[2 * subdomain], all[2 * subdomain + 1]};
    ever_ = {std::min(ever_.low, span.low), std::max(ever_.high, span.high)};
  }
}

double Indicator::swing() const {
  // The least is far above rounding, and the most keeps a shock from blunting the indicator.
  return std::clamp(ever_.high - ever_.low, 1e-3, 100.0);
}

double Indicator::threshold() const { return threshold_.value_or(front_share * swing()); }

Flags Indicator::above(double limit, const Flags& stimulated) const {
  const auto variation = [&](int subdomain) { return spans_[subdomain].high - spans_[subdomain].low; };
  const Lattice around = Lattice::cube(3, parts_.dimension());
  const Triple center = around.at(around.size() / 2);
  const auto holds_front = [&](int subdomain) {
    return variation(subdomain) > limit || stimulated[subdomain];
  };
  Flags wanted = always_refined_;
  for (int subdomain = 0; subdomain < count(spans_); ++subdomain) {
    bool is_wanted = holds_front(subdomain);
    for (int k = 0; !is_wanted && variation(subdomain) > foot_share * limit && k < around.size(); ++k) {
      const int other = parts_.neighbor(subdomain, around.at(k) + -1 * center);
      is_wanted = other >= 0 && holds_front(other);
    }
    if (is_wanted) wanted[subdomain] = true;
  }
  return wanted;
}

std::optional<Flags> Indicator::choose(const Flags& refined, const Flags& stimulated) const {
  const Flags needed = above(threshold(), stimulated);
  Flags wanted = above(nearly * threshold(), stimulated);
  int in_use = 0, spare = 0;
  for (int subdomain = 0; subdomain < count(refined); ++subdomain) {
    if (needed[subdomain] && !refined[subdomain]) return wanted;
    in_use += refined[subdomain] ? 1 : 0;
    spare += refined[subdomain] && !wanted[subdomain] ? 1 : 0;
  }
  return spare > worth_freeing * in_use ? std::optional(wanted) : std::nullopt;
}

void Indicator::save_or_load(Archive& archive) {
  archive.number("lowest", ever_.low);
  archive.number("highest", ever_.high);
}

}  // namespace tawara::mortar
