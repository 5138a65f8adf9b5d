#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "tawara/mesh/mesh.hpp"
#include "tawara/plugin/recipe.hpp"

namespace tawara {

/// A flag for each owned node, or for each element that this rank holds.
using Selection = std::vector<bool>;

/// A part of a mesh: what `where` names. Cells and stimuli take its nodes, conductivities its elements.
/// The result must not depend on how the mesh is shared out.
class Selector {
 public:
  using Interface = Selector;
  static constexpr const char* kind = "selector";
  struct Context {
    const Mesh& mesh;
  };

  virtual ~Selector() = default;
  virtual Selection nodes() const = 0;
  virtual Selection elements() const = 0;
};

/// No recipe means everywhere.
using Where = std::optional<Recipe<Selector>>;

Selection select_nodes(const Where& where, const Mesh& mesh);
Selection select_elements(const Where& where, const Mesh& mesh);

/// Refuses a selection that is empty on every rank, giving the mesh's bounds.
void require_match(const Selection& selection, const Where& where, const Mesh& mesh);

/// For selectors: the nodes or elements that pass a test, and the owned nodes of chosen elements.
Selection nodes_that(const Mesh& mesh, const std::function<bool(int node)>& test);
Selection elements_that(const Mesh& mesh, const std::function<bool(int element)>& test);
Selection nodes_of(const Mesh& mesh, const Selection& elements);

/// A selector of the nodes inside a region of space, and of the elements whose centers are.
class RegionSelector : public Selector {
 public:
  explicit RegionSelector(const Mesh& mesh) : mesh_(mesh) {}
  Selection nodes() const final;
  Selection elements() const final;

 private:
  virtual bool contains(const Vec3& point, double slack) const = 0;
  const Mesh& mesh_;
};

/// A selector that folds the flags of several others with a logical operation.
template <class Fold>
class CombinedSelector : public Selector {
 public:
  struct Options {
    std::vector<Recipe<Selector>> of;
    void declare(Parameters& p) { p.add("of", of, "The selectors to combine").items(1); }
  };

  CombinedSelector(const Options& options, const Context& context) {
    for (const Recipe<Selector>& part : options.of) parts_.push_back(part.make(context));
  }

  Selection nodes() const final { return combined(&Selector::nodes); }
  Selection elements() const final { return combined(&Selector::elements); }

 private:
  Selection combined(Selection (Selector::*select)() const) const {
    Selection result = (*parts_[0].*select)();
    for (int part = 1; part < count(parts_); ++part) {
      const Selection next = (*parts_[part].*select)();
      std::transform(result.begin(), result.end(), next.begin(), result.begin(), Fold());
    }
    return result;
  }

  std::vector<std::unique_ptr<Selector>> parts_;
};

}  // namespace tawara
