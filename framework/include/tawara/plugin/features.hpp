#pragma once

/// Names of what plugins need and offer. Plugins may agree on further ones among themselves.
namespace tawara::feature {

/// The operator gives the rate of change of V by diffusion, and a bound on the explicit step.
inline constexpr const char* explicit_diffusion = "explicit diffusion";

/// The operator forms the linear system of an implicit step.
inline constexpr const char* implicit_diffusion = "implicit diffusion";

/// The operator's equation is M dV/dt = -K V at the nodes, and it gives M and K element by element.
inline constexpr const char* element_matrices = "a single potential with element matrices";

/// The operator has an extracellular potential, and so takes a bath and currents that must return.
inline constexpr const char* extracellular_space = "an extracellular space";

/// The integrator keeps the cells itself, on meshes of its own, so the pipeline's domain gets none.
inline constexpr const char* own_cells = "cells of its own";

/// The selector is meant to match nothing, as the control of a sweep is.
inline constexpr const char* empty_selection = "an empty selection";

}  // namespace tawara::feature
