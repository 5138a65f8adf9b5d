#include <iomanip>
#include <map>

#include "tawara/output/state_store.hpp"
#include "tawara/plugin/plugin.hpp"
#include "tawara/support/files.hpp"

namespace {

using namespace tawara;

/// On one rank the ids always come in the same order, so only the values are kept.
struct Lists : Archive {
  bool loading = false;
  std::map<std::string, std::vector<double>> lists;

  bool is_loading() const override { return loading; }

  void shared(const std::string& name, std::vector<double>& values) override {
    if (!loading) lists[name] = values;
    if (lists.count(name) == 0) throw InputError("it has no " + name);
    values = lists[name];
  }

  void distributed(const std::string& name, const std::vector<GlobalId>& ids,
                   std::vector<double>& values) override {
    shared(name, values);
    if (values.size() != ids.size()) throw InputError("it has " + name + " for another region");
  }
};

/// Checkpoints as text that a person can read.
class MyPlugin : public StateStore {
 public:
  using Options = NoOptions;

  MyPlugin(const Options& /*options*/, const Context& context) {
    if (context.comm.size() > 1) throw InputError("works on one rank only.");
  }

  void write(const std::filesystem::path& file, const std::string& pipeline, const Visit& save) override {
    Lists state;
    save(state);
    WholeFile text(file);
    text.stream() << format << '\n' << std::quoted(pipeline) << std::setprecision(17);
    for (const auto& [name, values] : state.lists) {
      text.stream() << '\n' << std::quoted(name) << ' ' << values.size();
      for (const double value : values) text.stream() << ' ' << value;
    }
    text.commit();
    wait_for_disk(file);
  }

  std::string verify(const std::filesystem::path& file) override {
    std::ifstream text(file);
    std::string word, pipeline;
    if (!(text >> word >> std::quoted(pipeline)) || word != format)
      throw InputError("it is not in this format");
    loaded_.loading = true;
    std::size_t size = 0;
    for (std::string name; text >> std::quoted(name) >> size;) {
      while (size-- > 0 && text >> word) loaded_.lists[name].push_back(std::strtod(word.c_str(), nullptr));
      loaded_.lists.try_emplace(name);
    }
    return pipeline;
  }

  void read(const std::filesystem::path& /*file*/, const Visit& load) override { load(loaded_); }

 private:
  static constexpr const char* format = "my_plugin-1";
  Lists loaded_;
};

}  // namespace

TAWARA_PLUGIN(MyPlugin, "my_plugin", "Checkpoints as plain text, on one rank.")
