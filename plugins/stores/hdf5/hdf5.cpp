#include "tawara/output/hdf5_file.hpp"
#include "tawara/output/state_store.hpp"
#include "tawara/plugin/plugin.hpp"
#include "tawara/support/disk_room.hpp"

#include "id_lookup.hpp"
#include "seal.hpp"

namespace tawara::store {
namespace {

/// Finds about how large the file will be.
struct Sizer : Archive {
  /// More than HDF5 spends on the headers of a dataset and its groups.
  static constexpr double bytes_per_name = 4096;

  double shared_bytes = 0;
  double own_bytes = 0;
  std::vector<GlobalId> last_ids;

  bool is_loading() const override { return false; }

  void shared(const std::string& /*name*/, std::vector<double>& values) override {
    shared_bytes += bytes_per_name + 8.0 * count(values);
  }

  void distributed(const std::string& /*name*/, const std::vector<GlobalId>& ids,
                   std::vector<double>& values) override {
    shared_bytes += 2 * bytes_per_name;
    own_bytes += (std::exchange(last_ids, ids) == ids ? 8.0 : 16.0) * count(values);
  }
};

class Writer : public Archive {
 public:
  Writer(Hdf5File& file, const Comm& comm) : file_(file), comm_(comm) {}

  bool is_loading() const override { return false; }

  void shared(const std::string& name, std::vector<double>& values) override {
    file_.write("/shared/" + name, values.data(), comm_.is_root() ? values.size() : 0);
  }

  void distributed(const std::string& name, const std::vector<GlobalId>& ids,
                   std::vector<double>& values) override {
    file_.write("/values/" + name, values.data(), values.size());
    if (!last_name_.empty() && comm_.all(ids == last_ids_)) return file_.link(last_name_, "/ids/" + name);
    last_name_ = "/ids/" + name;
    last_ids_ = ids;
    file_.write(last_name_, ids.data(), ids.size());
  }

 private:
  Hdf5File& file_;
  Comm comm_;
  std::string last_name_;
  std::vector<GlobalId> last_ids_;
};

class Reader : public Archive {
 public:
  Reader(const std::filesystem::path& file, const Comm& comm)
      : file_(file, comm, Hdf5File::Mode::read), comm_(comm) {}

  bool is_loading() const override { return true; }

  template <class T>
  std::vector<T> part_of(const std::string& group, const std::string& name, int part = 0,
                         int parts = 1) const {
    if (auto values = file_.read<T>(group + name, part, parts)) return std::move(*values);
    throw InputError(fmt::format(R"(it has no "{}")", name));
  }

  void shared(const std::string& name, std::vector<double>& values) override {
    values = part_of<double>("/shared/", name);
  }

  void distributed(const std::string& name, const std::vector<GlobalId>& ids,
                   std::vector<double>& values) override {
    const std::vector<GlobalId> held = part_of<GlobalId>("/ids/", name, comm_.rank(), comm_.size());
    if (!lookup_ || !lookup_->serves(held, ids)) lookup_.emplace(comm_, held, ids);
    if (!lookup_->is_complete()) throw InputError(fmt::format(R"(it has "{}" for another region)", name));
    values = lookup_->fetch(part_of<double>("/values/", name, comm_.rank(), comm_.size()));
  }

 private:
  Hdf5File file_;
  Comm comm_;
  std::optional<IdLookup> lookup_;
};

class Hdf5Store : public StateStore {
 public:
  using Options = NoOptions;

  Hdf5Store(const Options& /*options*/, const Context& context) : comm_(context.comm) {}

  void write(const std::filesystem::path& file, const std::string& pipeline, const Visit& save) override {
    Sizer sizer;
    save(sizer);
    const double bytes =
        comm_.sum(sizer.own_bytes) + sizer.shared_bytes + static_cast<double>(pipeline.size());
    comm_.on_root([&] {
      std::error_code absent;
      std::filesystem::remove(file, absent);
      reserve_room(file, bytes);
    });
    {
      Hdf5File contents(file, comm_, Hdf5File::Mode::create, seal_bytes);
      contents.write("/pipeline", pipeline.data(), comm_.is_root() ? pipeline.size() : 0);
      Writer writer(contents, comm_);
      save(writer);
      contents.flush();
    }
    comm_.on_root([&] {
      release_room(file);
      seal(file);
    });
  }

  std::string verify(const std::filesystem::path& file) override {
    comm_.on_root([&] { check_seal(file); });
    const std::vector<char> text = Reader(file, comm_).part_of<char>("/", "pipeline");
    return {text.begin(), text.end()};
  }

  void read(const std::filesystem::path& file, const Visit& load) override {
    Reader reader(file, comm_);
    load(reader);
  }

 private:
  Comm comm_;
};

}  // namespace
}  // namespace tawara::store

TAWARA_PLUGIN(tawara::store::Hdf5Store, "hdf5", "Checkpoints as HDF5 files with a checksum.")
