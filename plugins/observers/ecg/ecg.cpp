#include <set>

#include <fmt/core.h>

#include "tawara/output/growing_file.hpp"
#include "tawara/output/sample_times.hpp"
#include "tawara/plugin/plugin.hpp"
#include "tawara/simulation/observer.hpp"
#include "tawara/support/files.hpp"
#include "tawara/support/text.hpp"

#include "chart.hpp"
#include "lead_field.hpp"
#include "leads.hpp"
#include "torso.hpp"

namespace tawara::ecg {
namespace {

constexpr const char* usual_file = "ecg.csv";

Points positions_of(const Named<Vec3>& electrodes) {
  Points positions;
  for (const auto& electrode : electrodes) positions.push_back(electrode.second);
  return positions;
}

class Ecg : public Observer {
 public:
  struct Options {
    std::optional<Named<Vec3>> electrodes;
    std::optional<Torso> torso;
    Named<std::vector<std::string>> leads;
    double every = 0;
    Conductor conductor;
    std::string file;

    void declare(Parameters& p) {
      p.add("electrodes", electrodes,
            "Each one's position, by name. RA, LA, LL and V1 to V6 give the standard leads. If left out, the "
            "standard ten are placed round the ventricles")
          .unit("mm");
      p.add("torso", torso, "How the ventricles lie among electrodes that are placed for them");
      p.add("leads", leads, "Further leads, by name: each a positive and a negative electrode")
          .defaults_to_json("{}");
      p.add("every", every, "Time between samples").unit("ms").positive().defaults_to(1);
      conductor.declare(p);
      p.add("file", file,
            "The samples. The chart has the same stem. Another name is also the key in the summary")
          .defaults_to(usual_file);
    }

    Named<Vec3> placed_electrodes(const Mesh& mesh) const {
      if (!electrodes) return torso.value_or(Torso()).electrodes(mesh);
      if (torso) throw InputError("torso", "places the electrodes, so give either it or them.");
      if (electrodes->empty())
        throw InputError("electrodes", R"(needs at least one, like {"A": [0, 0, 20]}.)");
      return *electrodes;
    }
  };

  Ecg(const Options& options, const Context& context)
      : domain_(context.domain),
        section_(options.file == usual_file ? "ecg" : options.file),
        electrodes_(options.placed_electrodes(domain_.mesh())),
        field_(domain_, options.conductor, positions_of(electrodes_)),
        times_{options.every},
        file_(context.output.claim(options.file, ".csv"), domain_.mesh().comm()),
        chart_file_(
            context.output.claim(std::filesystem::path(options.file).replace_extension(".svg"), ".svg")) {
    for (const auto& electrode : electrodes_)
      columns_.push_back({electrode.first + ".phi", {{count(columns_), 1}}});
    for (Lead& lead : standard_leads(electrodes_)) columns_.push_back(std::move(lead));
    for (const auto& [name, poles] : options.leads)
      columns_.push_back(bipolar_lead(name, poles, electrodes_));
    std::set<std::string> names{"t_ms"};
    for (const Lead& column : columns_) {
      if (!names.insert(lowercase(column.name)).second)
        throw InputError(fmt::format("two columns would be named \"{}\", in any letter case.", column.name));
    }
    for (int k = count(columns_) > count(electrodes_) ? count(electrodes_) : 0; k < count(columns_); ++k)
      charted_.push_back({columns_[k].name, {}, columns_[k].is_of_limbs});
  }

  void observe(const Moment& moment) override {
    if (!times_.is_due(moment.next_time)) return;
    const std::vector<double> now = field_.potentials(domain_.nodal_voltage());
    if (earlier_.empty()) earlier_ = now;
    std::string text = file_.is_empty() ? header() : "";
    for (; times_.is_due(moment.time); ++times_.taken) {
      const double share = times_.share_between(earlier_time_, moment.time);
      std::vector<double> between;
      for (int k = 0; k < count(now); ++k) between.push_back((1 - share) * earlier_[k] + share * now[k]);
      text += record(between);
    }
    if (!text.empty()) file_.append(text);
    earlier_ = now;
    earlier_time_ = moment.time;
  }

  void finish(Summary& summary) override {
    for (const auto& [name, position] : electrodes_)
      summary.set({section_, "electrodes", name}, std::vector<double>(position.begin(), position.end()));
    if (times_.taken == 0) return;
    for (const Trace& trace : charted_) {
      const auto [low, high] = std::minmax_element(trace.values.begin(), trace.values.end());
      summary.set({section_, "leads", trace.name, "min_mV"}, *low);
      summary.set({section_, "leads", trace.name, "max_mV"}, *high);
    }
    domain_.mesh().comm().on_root([&] { write_whole_file(chart_file_, chart_of(charted_, times_.every)); });
  }

  void save_or_load(Archive& archive) override {
    file_.save_or_load_as("file", archive);
    archive.number("rows", times_.taken);
    archive.number("time", earlier_time_);
    archive.shared("potentials", earlier_);
    for (int k = 0; k < count(charted_); ++k) archive.shared(fmt::format("trace {}", k), charted_[k].values);
  }

 private:
  std::string header() const {
    std::string text = "t_ms";
    for (const Lead& column : columns_) text += "," + csv_field(column.name);
    return text + "\n";
  }

  /// Keeps the next sample for the chart, and gives its row.
  std::string record(const std::vector<double>& potentials) {
    std::string text = fmt::format("{:.12g}", times_.next());
    int trace = count(charted_) - count(columns_);
    for (const Lead& column : columns_) {
      const double value = column.of(potentials);
      text += fmt::format(",{:.9g}", value);
      if (trace >= 0) charted_[trace].values.push_back(value);
      ++trace;
    }
    return text + "\n";
  }

  const Domain& domain_;
  std::string section_;
  Named<Vec3> electrodes_;
  LeadField field_;
  SampleTimes times_;
  GrowingFile file_;
  std::filesystem::path chart_file_;
  std::vector<Lead> columns_;
  std::vector<Trace> charted_;  // the last columns: the leads, or the electrodes if there are none
  double earlier_time_ = 0;
  std::vector<double> earlier_;
};

}  // namespace
}  // namespace tawara::ecg

TAWARA_PLUGIN(tawara::ecg::Ecg, "ecg",
              "The pseudo-ECG or electrograms at any electrodes, with the twelve standard leads and a chart.")
