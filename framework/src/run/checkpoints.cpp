#include "run/checkpoints.hpp"

#include <fmt/core.h>

#include "tawara/support/archive_checks.hpp"
#include "tawara/support/files.hpp"
#include "tawara/support/hash.hpp"

#include "input/named_files.hpp"

namespace tawara {
namespace {

namespace fs = std::filesystem;

/// Tells apart meshes of another size, shape or numbering.
std::vector<double> fingerprint_of(const Mesh& mesh) {
  std::vector<double> moments(3);
  for (int node = 0; node < mesh.owned_node_count(); ++node) {
    const Vec3 offset = mesh.position(node) - mesh.facts().bounds.low;
    const double weight = random_fraction(0, mesh.node_id(node));
    for (int axis = 0; axis < 3; ++axis) moments[axis] += weight * (1 + offset[axis]);
  }
  mesh.comm().sum_each(moments);
  return {static_cast<double>(mesh.facts().nodes), static_cast<double>(mesh.facts().elements), moments[0],
          moments[1], moments[2]};
}

bool is_same_but_for_rounding(const std::vector<double>& a, const std::vector<double>& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](double x, double y) { return std::abs(x - y) <= 1e-9 * std::abs(x); });
}

}  // namespace

Checkpoints::Checkpoints(const Pipeline& pipeline, const PipelineText& text, CoupledSimulation& simulation,
                         OutputFolder& output, Log& log)
    : pipeline_(pipeline),
      text_(text),
      simulation_(simulation),
      output_(output),
      log_(log),
      comm_(simulation.members()[0].mesh->comm()),
      latest_(output.reserve("checkpoint.h5", ".h5")),
      previous_(output.reserve("checkpoint-previous.h5", ".h5")) {
  if (pipeline.store) store_ = pipeline.store->make({comm_});
  if (!comm_.is_root()) return;
  for (const std::string& file : files_named_in(text.as_read)) {
    // A run that goes on has no more use for its first state.
    if (pipeline.initial_state == file) continue;
    if (const std::optional<Digest> digest = digest_of_input(file))
      input_digests_[file] = digest->as_number();
  }
}

std::vector<std::string> Checkpoints::present() const {
  std::vector<std::string> names;
  for (const fs::path& file : {latest_, previous_}) {
    std::error_code unreadable;
    if (comm_.any(comm_.is_root() && fs::exists(file, unreadable))) names.push_back(file.filename());
  }
  return names;
}

void Checkpoints::save() {
  const fs::path partial = latest_.string() + ".partial";
  std::error_code absent;
  try {
    store().write(partial, text_.as_set_up, [&](Archive& archive) {
      save_or_check_meshes(archive);
      simulation_.save_or_load(archive);
      save_or_check_inputs(archive);
    });
  } catch (const RunError&) {
    if (comm_.is_root()) fs::remove(partial, absent);
    throw;
  }
  comm_.on_root([&] {
    // The state says how far the growing files have come, so they must outlast a power cut too.
    for (const std::string& name : output_.claimed()) wait_for_disk(output_.path() / name);
    fs::rename(latest_, previous_, absent);
    std::error_code failure;
    fs::rename(partial, latest_, failure);
    if (failure) throw RunError(fmt::format("cannot write {}: {}", latest_.string(), failure.message()));
    wait_for_disk(output_.path());
  });
}

void Checkpoints::resume() {
  const std::vector<std::string> names = present();
  const fs::path file = output_.path() / names.at(0);
  std::string advice =
      names.size() > 1 ? fmt::format(" Remove it to go on from the one before it, {}.", names[1]) : "";
  try {
    const std::string stored = store().verify(file);
    advice = " Give the pipeline that made it, such as the pipeline.json beside it, or another --out.";
    if (const auto difference = first_difference(stored, text_, pipeline_.place->registry()))
      throw InputError("it is from another pipeline: " + *difference);
    advice = " Put back what the run had, or choose another --out.";
    store().read(file, [&](Archive& archive) {
      save_or_check_meshes(archive);
      simulation_.save_or_load(archive);
      save_or_check_inputs(archive);
    });
  } catch (const InputError& error) {
    throw InputError::placed(
        fmt::format("cannot resume from {}: {}.{}", file.string(), error.what(), advice));
  }
  if (simulation_.main().time() > *pipeline_.duration) {
    (*pipeline_.place)["duration"].refuse(
        fmt::format("{} is already at {:g} ms.", file.string(), simulation_.main().time()));
  }
}

void Checkpoints::load_initial_state() {
  const fs::path& file = pipeline_.initial_state.value();
  const Input place = (*pipeline_.place)["initial_state"];
  std::error_code absent;
  if (comm_.any(fs::is_directory(file, absent)))
    place.refuse(fmt::format("this is a folder. Give a checkpoint, such as {}.",
                             (file / latest_.filename()).string()));
  if (comm_.any(fs::equivalent(file, latest_, absent) || fs::equivalent(file, previous_, absent)))
    place.refuse("this run would replace the checkpoint that it starts from. Choose another --out.");
  try {
    if (const auto difference = difference_in_order_of_domains(store().verify(file), text_))
      throw InputError(*difference);
    store().read(file, [&](Archive& archive) {
      save_or_check_meshes(archive);
      simulation_.load_tissue(archive);
    });
  } catch (const InputError& error) {
    place.refuse(
        fmt::format("cannot start from {}: {}. The meshes and the cell models must be those of "
                    "the run that saved it, with no regions joined; and so must the integrator, if it keeps "
                    "the cells itself.",
                    file.string(), error.what()));
  }
}

/// The default is left until needed, so that most runs never load its libraries.
StateStore& Checkpoints::store() {
  if (!store_) {
    const Input choice = Input::from_text(R"({"include": "defaults/store"})", pipeline_.place->registry());
    store_ = Recipe<StateStore>(choice).make({comm_});
  }
  return *store_;
}

void Checkpoints::save_or_check_meshes(Archive& archive) const {
  for (int k = 0; k < count(simulation_.members()); ++k) {
    const CoupledSimulation::Member& member = simulation_.members()[k];
    const std::vector<double> ours = fingerprint_of(*member.mesh);
    std::vector<double> stored = ours;
    archive.shared(fmt::format("meshes/{}", k), stored);
    if (is_same_but_for_rounding(stored, ours)) continue;
    throw InputError(
        fmt::format(R"(it is for another mesh of the domain "{}", with {} nodes there and {} here)",
                    member.name, stored.at(0), ours[0]));
  }
}

/// Only a warning, since a file that was saved again may well mean the same.
void Checkpoints::save_or_check_inputs(Archive& archive) const {
  std::vector<double> digests;
  for (const auto& [file, digest] : input_digests_) digests.push_back(digest);
  comm_.broadcast(digests);
  if (!save_or_load_if_present(archive, "inputs", digests)) return;
  for (const auto& [file, digest] : input_digests_) {
    if (std::count(digests.begin(), digests.end(), digest) == 0)
      log_.warn(fmt::format("{} has changed since the checkpoint, so the results may mix two runs.", file));
  }
}

}  // namespace tawara
