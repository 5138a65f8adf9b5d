#pragma once

#include <cstdint>

#include "tawara/cells/implicit_schemes.hpp"
#include "tawara/cells/scheme.hpp"

namespace tawara::cell {

struct Method {
  Scheme scheme;
  ImplicitStates implicit;

  bool is_rush_larsen() const {
    return scheme == Scheme::rush_larsen || (scheme == Scheme::generalized_rush_larsen && implicit.size == 0);
  }
};

/// Zero times a state is NaN if the state is not finite, so that watching V then watches them all.
template <class System, class T>
KOKKOS_FUNCTION void show_faults_in_voltage(const System& system, T* u) {
  for (int k = 0; k < system.voltage(); ++k) u[system.voltage()] += 0 * u[k];
}

/// Moves the states and V in `u` through all the substeps.
template <class System, class T>
KOKKOS_FUNCTION void take_steps(System system, const Method& method, double dt, int steps, T* u) {
  if (method.scheme == Scheme::rush_larsen || method.scheme == Scheme::rk2 || method.scheme == Scheme::rk4) {
    system.explicit_step = dt;
  }
  for (int step = 0; step < steps; ++step) {
    switch (method.scheme) {
      case Scheme::forward_euler:
        forward_euler(system, dt, u);
        break;
      case Scheme::rush_larsen:
        rush_larsen(system, dt, u);
        break;
      case Scheme::generalized_rush_larsen:
        generalized_rush_larsen(system, method.implicit, dt, u);
        break;
      case Scheme::rk2:
        runge_kutta_2(system, dt, u);
        break;
      case Scheme::rk4:
        runge_kutta_4(system, dt, u);
        break;
      case Scheme::backward_euler:
        backward_euler(system, method.implicit, dt, u);
        break;
    }
  }
  show_faults_in_voltage(system, u);
}

/// How the states other than gates take a Rush-Larsen step of a stride, while V and the gates stay as they
/// are in its middle.
enum class Stages : std::uint8_t {
  one,       // of first order
  midpoint,  // of second order
  halves     // of first order, and stable at twice the step
};

/// A cell takes its longest stride only while its states hardly move, and substeps only for an upstroke. It
/// is in the strides between that calcium is released, and that first order would spoil the APD.
struct StageRule {
  double longest_step = 0;
  Stages of_longest = Stages::one;
  Stages of_others = Stages::one;

  KOKKOS_FUNCTION Stages of(double dt, int steps) const {
    if (dt > 0.501 * longest_step) return of_longest;
    return steps == 1 ? of_others : Stages::one;
  }
};

/// V gains the step's change, and the gates are left to the caller.
template <class System, class T>
KOKKOS_FUNCTION void take_two_stages(System system, Scheme scheme, Stages stages, double dt, T* u) {
  T *value = system.array(0), *rate = system.array(1), *middle = system.array(2);
  const T v = u[system.voltage()];
  if (scheme == Scheme::rush_larsen) system.explicit_step = dt / 2;
  system.evaluate(u, value, rate);
  follow(system, dt / 2, value, rate, u, middle);
  for (int g = 0; g < system.gates(); ++g) middle[g] = u[g];
  for (int k = system.gates(); stages == Stages::halves && k < system.size(); ++k) u[k] = middle[k];
  middle[system.voltage()] = v;
  system.evaluate_others(middle, value, rate);
  follow(system, stages == Stages::halves ? dt / 2 : dt, value, rate, u, u);
  show_faults_in_voltage(system, u);
}

/// Moves the states in `u` through the steps of a stride, and returns the mean rate of V. `rate` is the last.
///
/// Each step sees V as the last rate and the drift predict it for the step's middle. Under the Rush-Larsen
/// schemes the currents see the gates of that time too, which makes V and the gates second order with one
/// evaluation a step.
template <class System, class T>
KOKKOS_FUNCTION T take_stride(const System& system, const Method& method, Stages stages, double dt, int steps,
                              const T& drift, T rate, T* u) {
  const Scheme scheme = method.scheme;
  const bool finds_middle = scheme == Scheme::rk2 || scheme == Scheme::rk4;
  const bool centers_gates = scheme == Scheme::rush_larsen || scheme == Scheme::generalized_rush_larsen;
  T *steady = system.array(0), *speed = system.array(1), *last = system.array(System::spare_arrays - 1);
  T v = u[system.voltage()], total = 0;
  for (int step = 0; step < steps; ++step) {
    const T middle = u[system.voltage()] = v + dt / 2 * (finds_middle ? drift : drift + rate);
    if (centers_gates) system.evaluate_gates(middle, steady, speed);
    for (int g = 0; centers_gates && g < system.gates(); ++g) {
      const T share = 1 - exp(-dt / 2 * speed[g]);
      u[g] += (steady[g] - u[g]) * share;
      last[g] = u[g] + (steady[g] - u[g]) * share;
    }
    if (stages == Stages::one) {
      take_steps(system, method, dt, 1, u);
    } else {
      take_two_stages(system, scheme, stages, dt, u);
    }
    for (int g = 0; centers_gates && g < system.gates(); ++g) u[g] = last[g];
    rate = (u[system.voltage()] - middle) * (1 / dt);
    total += rate;
    v += dt * (drift + rate);
  }
  return total * (1.0 / steps);
}

}  // namespace tawara::cell
