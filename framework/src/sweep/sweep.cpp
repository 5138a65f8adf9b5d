#include "tawara/sweep/sweep.hpp"

#include <algorithm>
#include <cstring>
#include <deque>
#include <fstream>
#include <ostream>
#include <set>

#include <fmt/core.h>

#include "tawara/output/folder.hpp"
#include "tawara/support/files.hpp"
#include "tawara/support/index.hpp"
#include "tawara/support/log.hpp"
#include "tawara/support/stopwatch.hpp"
#include "tawara/support/text.hpp"

#include "output/folder_lock.hpp"
#include "sweep/children.hpp"
#include "sweep/plan.hpp"
#include "sweep/store.hpp"
#include "sweep/table.hpp"

namespace tawara::sweep {
namespace {

namespace fs = std::filesystem;

constexpr const char *finished = "finished", *waiting = "waiting";

std::string label_of(const Case& given) {
  std::vector<std::string> settings;
  for (const Setting& setting : given.settings) settings.push_back(setting.key + "=" + setting.value);
  return fmt::format("run {} ({})", given.name, join(settings));
}

/// For a run that left no summary.
std::string cause_of(const Children::Ending& ending, const fs::path& log) {
  if (ending.signal != 0)
    return fmt::format("ended by a signal: {}{}", strsignal(ending.signal),
                       ending.signal == SIGKILL ? ". Did memory run out?" : "");
  std::string text;
  std::getline(std::ifstream(log), text, '\0');
  constexpr std::string_view lead = "error: ";
  const std::size_t at = text.rfind(lead);
  if (at == std::string::npos) return fmt::format("exit status {}; see {}", ending.status, log.string());
  return std::string(trimmed(text.substr(at + lead.size(), 2000)));
}

class Sweeper {
 public:
  Sweeper(const Sweep& sweep, Plan plan, std::ostream& messages)
      : sweep_(sweep),
        plan_(std::move(plan)),
        store_(sweep.out),
        messages_(messages),
        is_compared_(plan_.rows.size()) {
    if (!plan_.reference.empty()) outside_.emplace(plan_.reference);
    for (const Row& row : plan_.rows) {
      const int run = row.refusal.empty() ? store_.number_of(row.pipeline, count(runs_) + 1) : 0;
      runs_.push_back(run);
      TableLine& line =
          lines_.emplace_back(TableLine{row, "refused", plan_.reference.string(), {}, {row.refusal}, {}, {}});
      if (row.reference) line.reference = plan_.rows[*row.reference].name;
      if (run == 0) continue;
      line.folder = store_.results_of(run).lexically_relative(sweep.out).string();
      Figures& figures = figures_.try_emplace(run, store_.results_of(run)).first->second;
      if (figures.status == finished) continue;
      figures.status = waiting;
      figures.messages.clear();
      figures.values.clear();
    }
    // References go first, so that a sweep that is cut short still has errors.
    for (const Row& row : plan_.rows) {
      if (row.reference) enqueue(*row.reference);
    }
    for (int row = 0; row < count(runs_); ++row) enqueue(row);
  }

  void announce() {
    for (const Row& row : plan_.rows) {
      if (!row.refusal.empty()) messages_ << fmt::format("{} is refused: {}\n", label_of(row), row.refusal);
    }
    if (store_.unused_count() > 0) {
      messages_ << fmt::format(
          "note: {} of the folder's runs had other settings, input files or another Tawara. They are "
          "kept, and left out of the table.\n",
          store_.unused_count());
    }
    messages_ << fmt::format("{} runs: {} finished before, {} to do, {} at once\n", figures_.size(),
                             figures_.size() - queue_.size(), queue_.size(),
                             std::min(sweep_.jobs, count(queue_)));
    if (sweep_.is_dry) {
      for (const int row : queue_) messages_ << "would make " + label_of(plan_.rows[row]) + "\n";
    }
    messages_.flush();
  }

  bool run() {
    Children children;
    store_.save();
    write_table();
    const int total = count(queue_);
    for (int ended = 0; children.running() > 0 || (!queue_.empty() && !children.is_interrupted());) {
      if (!queue_.empty() && !children.is_interrupted() && children.running() < sweep_.jobs) {
        start(queue_.front(), children);
        queue_.pop_front();
      } else if (const auto ending = children.wait()) {
        messages_ << fmt::format("[{}/{}] {}\n", ++ended, total, take(*ending, children.is_interrupted()))
                  << std::flush;
        if (clock_.seconds() > next_table_s_) write_table();
      } else {
        messages_ << "stopping; interrupt again to kill the runs\n" << std::flush;
      }
    }
    write_table();
    const auto done = std::count_if(lines_.begin(), lines_.end(),
                                    [](const TableLine& line) { return line.status == finished; });
    messages_ << fmt::format("{} of {} rows are finished{}; the table is {}\n", done, lines_.size(),
                             children.is_interrupted() ? ", and the same command goes on" : "",
                             store_.table_file().string());
    return done == count(lines_);
  }

 private:
  void enqueue(int row) {
    if (runs_[row] != 0 && figures_.at(runs_[row]).status == waiting && queued_.insert(runs_[row]).second)
      queue_.push_back(row);
  }

  void start(int row, Children& children) {
    const int run = runs_[row];
    // An earlier attempt's summary must not be taken for this one's.
    std::error_code absent;
    fs::remove(store_.results_of(run) / OutputFolder::summary_file, absent);
    children.start(
        row,
        {sweep_.program, "run", fs::absolute(store_.pipeline_of(run)), "--out",
         fs::absolute(store_.results_of(run)), "--ranks", std::to_string(sweep_.ranks), "--resume"},
        store_.log_of(run));
  }

  /// Returns a line of progress.
  std::string take(const Children::Ending& ending, bool is_interrupted) {
    constexpr int wrong_input = 2;
    const int run = runs_[ending.tag];
    Figures& figures = figures_.at(run) = Figures(store_.results_of(run));
    if (figures.status.empty()) {
      figures.status = ending.status == wrong_input ? "refused" : is_interrupted ? "stopped" : "failed";
      if (figures.status != "stopped") figures.messages = {cause_of(ending, store_.log_of(run))};
    }
    const bool has_cause = figures.status != finished && !figures.messages.empty();
    return fmt::format("{}: {}{}", label_of(plan_.rows[ending.tag]), figures.status,
                       has_cause ? ": " + figures.messages[0] : "");
  }

  void write_table() {
    const double start_s = clock_.seconds();
    for (int row = 0; row < count(lines_); ++row) {
      if (runs_[row] == 0 || is_compared_[row]) continue;
      const Figures& own = figures_.at(runs_[row]);
      TableLine& line = lines_[row];
      std::tie(line.status, line.messages, line.values) = std::tie(own.status, own.messages, own.values);
      const std::optional<int> other = plan_.rows[row].reference;
      const Figures* reference = other ? &figures_.at(runs_[*other]) : outside_ ? &*outside_ : nullptr;
      if (reference == nullptr || own.status != finished) continue;
      is_compared_[row] = reference->status == finished;
      if (is_compared_[row]) {
        line.errors = errors_of(own, *reference, line.messages);
      } else {
        line.messages.emplace_back("the reference has not finished");
      }
    }
    write_whole_file(store_.table_file(), csv_of(lines_));
    // A long table is written less often, so that it never holds up the runs.
    next_table_s_ = clock_.seconds() + 20 * (clock_.seconds() - start_s);
  }

  const Sweep& sweep_;
  Plan plan_;
  Store store_;
  std::ostream& messages_;
  std::vector<int> runs_;  // the number of each row's run; 0 if it is refused
  std::vector<TableLine> lines_;
  std::vector<bool> is_compared_;
  std::map<int, Figures> figures_;  // by run
  std::optional<Figures> outside_;
  std::deque<int> queue_;  // rows
  std::set<int> queued_;   // runs
  Stopwatch clock_;
  double next_table_s_ = 0;
};

}  // namespace
}  // namespace tawara::sweep

namespace tawara {

bool run_sweep(const Sweep& sweep, std::ostream& messages) {
  sweep::Plan plan(sweep);
  Log log(&messages);
  for (const std::string& warning : plan.warnings) log.warn(warning);
  std::optional<FolderLock> lock;
  if (!sweep.is_dry) lock.emplace(sweep.out, 0);
  sweep::Sweeper sweeper(sweep, std::move(plan), messages);
  sweeper.announce();
  return sweep.is_dry || sweeper.run();
}

}  // namespace tawara
