#pragma once

#include <string>

#include "tawara/input/codecs.hpp"
#include "tawara/linear/linear_solver.hpp"

namespace tawara::trilinos {

struct Options : StoppingRule {
  enum class Method { cg, gmres };
  enum class Preconditioner { none, jacobi, chebyshev, ilu, muelu };

  Method method = Method::cg;
  Preconditioner preconditioner = Preconditioner::jacobi;
  int restart = 0;
  int degree = 0;
  int fill = 0;
  Named<Input> tuning;

  void declare(Parameters& p) {
    p.choice("method", method, {{"cg", Method::cg}, {"gmres", Method::gmres}},
             "Belos's conjugate gradients, for symmetric systems, or its GMRES")
        .defaults_to("cg");
    p.choice("preconditioner", preconditioner,
             {{"none", Preconditioner::none},
              {"jacobi", Preconditioner::jacobi},
              {"chebyshev", Preconditioner::chebyshev},
              {"ilu", Preconditioner::ilu},
              {"muelu", Preconditioner::muelu}},
             "Ifpack2's, or MueLu's algebraic multigrid")
        .defaults_to("jacobi");
    StoppingRule::declare(p, 1e-6);
    p.add("restart", restart, "Length of a GMRES cycle").between(1, 1000).defaults_to(30);
    p.add("degree", degree, "Of Chebyshev's polynomial, alone or as MueLu's smoother")
        .between(1, 100)
        .defaults_to(2);
    p.add("fill", fill, "Level of fill of ILU").between(0, 20).defaults_to(0);
    p.add("tuning", tuning, "Further parameters of the preconditioner, by their names in Ifpack2 or MueLu")
        .defaults_to_json("{}");
  }
};

}  // namespace tawara::trilinos
