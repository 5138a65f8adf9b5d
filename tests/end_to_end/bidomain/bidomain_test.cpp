#include "support/bidomain.hpp"

#include "support/trial.hpp"

namespace tawara::test {
namespace {

TEST(Bidomain, WithEqualAnisotropyIsTheMonodomain) {
  for (const Words& method : {Words{"operator.mass=lumped"}, Words{"operator.mass=blended"},
                              Words{"operator.mass=consistent", "integrator.type=daeti"}}) {
    const Words equal = method + Words{"tissue[0].sigma_e=[0.6, 0.12]"};
    const Trial both(bidomain_sheet, equal), one(bidomain_sheet, equal + Words{"operator.type=monodomain"});
    ASSERT_TRUE(both.finished());
    EXPECT_NEAR(both.activation("far"), one.activation("far"), 1e-3) << method[0];
  }
}

TEST(Bidomain, HoldsOnOneToFourRanks) {
  const Words changes = shocked_bath + Words{"mesh[0].h=0.05", "integrator.dt=0.05", "duration=4"};
  const Trial tight(bidomain_sheet, changes + Words{"integrator.solver.tolerance=1e-10"}),
      alone(bidomain_sheet, changes);
  ASSERT_TRUE(tight.finished());
  EXPECT_NEAR(alone.activation("mid"), tight.activation("mid"), 1e-3);
  for (const int ranks : {2, 3, 4}) {
    const Trial trial(bidomain_sheet, changes, ranks);
    ASSERT_TRUE(trial.finished());
    EXPECT_NEAR(trial.activation("mid"), tight.activation("mid"), 1e-3);
    EXPECT_LT(largest_difference(trial.column("mid.phi_e"), tight.column("mid.phi_e")), 0.05);
    EXPECT_LT(trial.number("/integrator/mean_iterations"), 1.2 * alone.number("/integrator/mean_iterations"));
  }
}

// The integrators differ among themselves, so each is judged by what the bidomain changes in its monodomain
// run.
TEST(Bidomain, RunsUnderEveryIntegratorAndForm) {
  const auto gain = [](const std::string& integrator, const std::string& option) {
    const Words changes{"integrator.type=" + integrator, option};
    const Trial both(bidomain_sheet, changes), one(bidomain_sheet, changes + Words{"operator=monodomain"});
    EXPECT_TRUE(both.finished());
    return one.activation("far") - both.activation("far");
  };
  const double coupled = gain("semi_implicit", "operator.form=coupled");
  EXPECT_GT(coupled, 0.03);
  for (const char* integrator : {"semi_implicit", "subcycling", "ost", "ostar", "daeti"})
    EXPECT_NEAR(gain(integrator, "operator.form=decoupled"), coupled, coupled / 3) << integrator;
  EXPECT_NEAR(gain("subcycling", "operator.form=coupled"), coupled, coupled / 10);
  EXPECT_NEAR(gain("daeti", "operator.elliptic_every=substep"), coupled, coupled / 3);
}

TEST(Bidomain, UnderAutoIsCloseToShortSteps) {
  const Trial usual(bidomain_sheet, shocked_bath + Words{"integrator=auto"});
  const Trial fine(bidomain_sheet,
                   shocked_bath + Words{"integrator.dt=0.005", "integrator.splitting=strang"});
  ASSERT_TRUE(usual.finished());
  EXPECT_NEAR(usual.activation("far") / fine.activation("far"), 1, 0.02);
}

TEST(Bidomain, ShocksTheStateThatTheMonodomainSaved) {
  const Trial paced(bidomain_sheet, {"operator=monodomain", "duration=2.5", "observers[1]=checkpoint"});
  const Trial shocked(bidomain_sheet, {"initial_state=" + quoted_json(paced.folder() / "checkpoint.h5"),
                                       R"(operator.ground={"type": "box", "min": 4, "max": 4})",
                                       "stimuli[0].into=extracellular", "duration=0.5"});
  ASSERT_TRUE(shocked.finished());
  EXPECT_EQ(shocked.column("mid.v")[0], paced.column("mid.v").back());
}

TEST(Bidomain, GivesTheSameWithThePapersSolver) {
  const Words paper{"integrator.theta=1", "operator.mass=consistent", "duration=4"};
  const Trial usual(bidomain_sheet, paper);
  for (const int ranks : {1, 2}) {
    const Trial trial(bidomain_sheet, paper + Words{R"(integrator.solver={"include": "solvers/gmres_ilu"})"},
                      ranks);
    ASSERT_TRUE(trial.finished());
    EXPECT_NEAR(trial.activation("mid"), usual.activation("mid"), 1e-3);
  }
}

TEST(Bath, IsLeftOutOfTheMapsAndTheThreshold) {
  const Trial trial(bidomain_sheet,
                    {shocked_bath[0], shocked_bath[1], R"(observers=[{"type": "maps", "threshold": -10}])",
                     R"(stimuli[0]={"where": {"type": "box", "min": [0, 1], "max": [1, 3]}, "duration": 2,
                                                    "times_threshold": 2})",
                     "duration=14"});
  ASSERT_TRUE(trial.finished());
  EXPECT_EQ(trial.number("/maps/activated_fraction"), 1);
  const std::vector<double> points = trial.map("Points"), activation = trial.map("activation_ms");
  for (int node = 0; node < count(activation); ++node)
    EXPECT_EQ(activation[node]<0, points[3 * node + 1]> 2.01);
}

TEST(Bidomain, HasAThresholdThatTheTissueBearsOut) {
  const auto fires = [](const char* times) {
    const Trial trial(bidomain_sheet, {"stimuli[0].amplitude=null",
                                       std::string("stimuli[0].times_threshold=") + times, "duration=12"});
    return std::isfinite(trial.activation("mid"));
  };
  EXPECT_TRUE(fires("1.1"));
  EXPECT_FALSE(fires("0.9"));
}

TEST(Bidomain, RefusesCurrentThatHasNoWayBack) {
  const Words pair{R"(stimuli=[
      {"where": {"type": "box", "min": 0, "max": 0}, "into": "extracellular", "duration": 1, "period": 10, "current": 5},
      {"where": {"type": "box", "min": 4, "max": 4}, "into": "extracellular", "duration": 1, "period": 10, "current": -5}])",
                   "duration=0.1"};
  EXPECT_TRUE(Trial(bidomain_sheet, pair).finished());
  EXPECT_TRUE(Trial(bidomain_sheet, {"stimuli[0].into=intracellular"})
                  .refused({"stimuli[0]", "no way back", "ground"}));
  EXPECT_TRUE(Trial(bidomain_sheet, pair + Words{"stimuli[1].current=-4"}).refused({"t = 0 ms", "net 1 uA"}));
  EXPECT_TRUE(Trial(bidomain_sheet, pair + Words{"stimuli[1].duration=0.5", "stimuli[1].current=-10"})
                  .refused({"net -5 uA"}));
  EXPECT_TRUE(Trial(bidomain_sheet, pair + Words{"stimuli[1].count=5000"}).refused({"t = 50000 ms"}));
  const Words cut{R"(tissue[1]={"where": {"type": "box", "min": 2, "max": 2.1}, "sigma_i": 0, "sigma_e": 0})",
                  R"(operator.ground={"type": "box", "min": 1, "max": 1})"};
  EXPECT_TRUE(Trial(bidomain_sheet, pair + cut, 2).refused({"stimuli[1]", "net -5 uA"}));
}

TEST(Bidomain, RefusesWhatItCannotMean) {
  const auto with = [](const Words& changes) { return Trial(bidomain_sheet, changes); };
  EXPECT_TRUE(with({R"(tissue[1]={"sigma": 0.1})"}).refused({"sigma_i and sigma_e"}));
  EXPECT_TRUE(with({R"(tissue[1]={"bath": 1})"}).refused({"bath"}));
  EXPECT_TRUE(with(shocked_bath + Words{"tissue[1].cell=tt06"}).refused({"tissue[1]", "no cells"}));
  EXPECT_TRUE(
      with(shocked_bath + Words{"stimuli[1].into=membrane"}).refused({"stimuli[1]", "only the bath"}));
  EXPECT_TRUE(with(shocked_bath + Words{"stimuli[1].current=null", "stimuli[1].times_threshold=2"})
                  .refused({"times_threshold", "membrane"}));
  EXPECT_TRUE(with(shocked_bath + Words{"operator=monodomain"}).refused({"tissue[1].bath", "bidomain"}));
  EXPECT_TRUE(with({"stimuli[0].into=extracellular", "operator=monodomain"})
                  .refused({"stimuli[0].into", "bidomain"}));
  EXPECT_TRUE(with({R"(operator.ground={"type": "box", "min": 9, "max": 10})"})
                  .refused({"operator.ground", "selects nothing"}));
}

TEST(VirtualElectrodes, HaveTheOppositeSignAlongTheFibersOnlyIfTheAnisotropiesDiffer) {
  const auto polarization = [](const Words& changes) {
    const Trial trial(Trial::shipped("tutorials/virtual_electrodes"), changes + Words{"duration=0.5"});
    EXPECT_TRUE(trial.finished());
    std::string signs;
    for (const char* probe : {"center.v", "across.v", "along.v"}) {
      const double change = trial.column(probe).back() - trial.column(probe).front();
      signs += change > 0.5 ? '+' : change < -0.5 ? '-' : '0';
    }
    return signs;
  };
  EXPECT_EQ(polarization({}), "++-");
  EXPECT_EQ(polarization({"stimuli[0].current=100"}), "--+");
  EXPECT_EQ(polarization({"tissue[0].sigma_e=[0.2, 0.02]"}), "+00");
}

}  // namespace
}  // namespace tawara::test
