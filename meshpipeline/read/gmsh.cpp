#include <map>
#include <numeric>

#include "tawara/support/text.hpp"

#include "formats.hpp"
#include "gmsh_types.hpp"
#include "tidy.hpp"

namespace tawara {
namespace {

class GmshReader {
 public:
  explicit GmshReader(Scanner in) : in_(std::move(in)) {}

  MeshFile read(Log& log) {
    while (in_.accept("$Comments")) skip_section("Comments");
    read_header();
    while (in_.has_word()) read_section();
    if (!has_groups_) {
      for (int k = 0; k < count(mesh_.elements); ++k) mesh_.elements[k].label = origins_[k].entity;
    }
    if (version_ >= 4) order_elements_by_tag();
    if (has_repeats_) merge_overlapping_groups(mesh_, log);
    return std::move(mesh_);
  }

 private:
  /// Format 4 stores elements block by block, and only their tags keep their order.
  void order_elements_by_tag() {
    const auto is_before = [&](int a, int b) { return origins_[a].tag < origins_[b].tag; };
    std::vector<int> order(origins_.size());
    std::iota(order.begin(), order.end(), 0);
    if (std::is_sorted(order.begin(), order.end(), is_before)) return;
    std::stable_sort(order.begin(), order.end(), is_before);
    mesh_.keep_elements(order);
  }

  void read_header() {
    in_.expect("$MeshFormat");
    version_ = in_.number("the version");
    if (!(version_ >= 2 && version_ < 3) && version_ != 4 && version_ != 4.1) {
      in_.fail("Gmsh format {} is not known. Save the mesh as 2.2 or 4.1.", version_);
    }
    const bool is_binary = in_.integer("0 for text or 1 for binary") != 0;
    const int width = in_.integer("the size of a number");
    if (version_ == 4.1 && width != 4) size_ = NumberType::uint64;
    if (is_binary) {
      if (version_ == 4) in_.fail("binary Gmsh 4.0 is not read. Save the mesh as 2.2 or 4.1.");
      in_.line();
      encoding_ = in_.take(4, "the byte order")[0] == 1 ? Encoding::little_endian : Encoding::big_endian;
    }
    in_.expect("$EndMeshFormat");
  }

  void read_section() {
    const std::string_view written = in_.word("a section");
    if (written[0] != '$') in_.fail("expected a section, but found {}.", shown(written));
    const std::string name = lowercase(written.substr(1));
    if (name == "physicalnames") {
      read_names();
    } else if (name == "entities" || name == "partitionedentities") {
      read_entities(name != "entities");
    } else if (name == "nodes" && !has_data_) {
      version_ < 4 ? read_old_nodes() : read_nodes();
    } else if (name == "elements" && !has_data_) {
      version_ < 4 ? read_old_elements() : read_elements();
    } else if (name == "nodedata" || name == "elementdata") {
      read_data(name == "nodedata" ? Field::On::nodes : Field::On::elements);
    } else if (name == "nodes" || name == "elements") {
      in_.fail("nodes and elements must come before any data.");
    } else {
      return skip_section(written.substr(1));
    }
    in_.set_encoding(Encoding::text);
    in_.expect("$End" + std::string(written.substr(1)));
  }

  void skip_section(std::string_view name) {
    const std::string end = "$End" + std::string(name);
    const std::string what = shown(end);
    while (!same_letters(in_.word(what.c_str()), end)) continue;
  }

  /// Binary data start on the next line.
  void start_data() {
    if (encoding_ != Encoding::text) in_.line();
    in_.set_encoding(encoding_);
  }

  std::string quoted_text() {
    if (!in_.has_word()) in_.word("a name");
    const std::string_view text = in_.line();
    const bool has_quotes = text.size() > 1 && text.front() == '"' && text.back() == '"';
    return std::string(has_quotes ? text.substr(1, text.size() - 2) : text);
  }

  void read_names() {
    for (int left = in_.count("names", 6); left > 0; --left) {
      const int of = in_.dimension();
      const int number = in_.integer("a physical tag");
      mesh_.name_label(of, number, quoted_text());
    }
  }

  std::vector<int> tags() {
    std::vector<int> list(in_.count("tags", 2, size_));
    for (int& tag : list) tag = std::abs(in_.integer("a tag"));
    return list;
  }

  void read_entities(bool are_partitioned) {
    start_data();
    if (are_partitioned) {
      in_.count("partitions", 0, size_);
      in_.numbers(2 * static_cast<std::size_t>(in_.count("ghost entities", 4, size_)), NumberType::int32);
    }
    std::array<int, 4> counts{};
    for (int& entities : counts) entities = in_.count("entities", 8, size_);
    for (int of = 0; of < 4; ++of) {
      for (int left = counts[of]; left > 0; --left) {
        std::vector<int>& groups = groups_[{of, in_.integer("an entity's tag")}];
        // The cuts between partitions inherit the groups of what they cut.
        const bool is_cut = are_partitioned && in_.dimension() != of;
        if (are_partitioned) {
          in_.integer("the parent's tag");
          tags();
        }
        in_.numbers(of == 0 && version_ == 4.1 ? 3 : 6, NumberType::float64);
        groups = tags();
        if (count(groups) > most_groups)
          in_.fail("an entity is in more than {} physical groups.", most_groups);
        if (is_cut) groups.clear();
        has_groups_ = has_groups_ || !groups.empty();
        if (of > 0) tags();
      }
    }
  }

  void add_node_tag() {
    const int tag = in_.integer("a node's tag", size_);
    if (!node_tags_.add(tag)) in_.fail("node {} is given twice.", tag);
  }

  void read_old_nodes() {
    int left = in_.count("nodes", 8);
    for (start_data(); left > 0; --left) {
      add_node_tag();
      mesh_.nodes.push_back(in_.point());
    }
  }

  /// Reads the counts that lead a section of format 4, then each block, which returns its size.
  template <class ReadBlock>
  void read_blocks(const char* items, const ReadBlock& read_block) {
    start_data();
    int blocks = in_.count("blocks", 8, size_);
    const std::size_t header = in_.position();
    const int total = in_.count(items, 4, size_);
    if (version_ == 4.1) in_.numbers(2, size_);
    std::int64_t found = 0;
    for (; blocks > 0; --blocks) {
      std::pair<int, int> entity;
      if (version_ == 4) entity.second = in_.integer("an entity's tag");
      entity.first = in_.dimension();
      if (version_ == 4.1) entity.second = in_.integer("an entity's tag");
      found += read_block(entity);
    }
    if (found != total) in_.fail_at(header, "{} {} are announced, but {} follow.", total, items, found);
  }

  void read_nodes() {
    read_blocks("nodes", [&](std::pair<int, int> entity) {
      const int parameters = in_.integer("0 or 1") != 0 ? entity.first : 0;
      const int size = in_.count("nodes", 8, size_);
      for (int k = 0; k < size && version_ == 4.1; ++k) add_node_tag();
      for (int k = 0; k < size; ++k) {
        if (version_ == 4) add_node_tag();
        mesh_.nodes.push_back(in_.point());
        for (int skipped = 0; skipped < parameters; ++skipped) in_.number("a parameter");
      }
      return size;
    });
  }

  const GmshType& element_type() {
    const int number = in_.integer("an element type");
    for (const GmshType& type : gmsh_types) {
      if (type.number == number) return type;
    }
    in_.fail("Gmsh element type {} is not known.", number);
  }

  void start_element() {
    mesh_.start_cell();
    element_tag_ = in_.integer("an element's tag", size_);
    element_tags_.add(element_tag_);
  }

  /// Reads an element's nodes, and adds it once for each of its groups.
  void finish_element(const GmshType& type, const std::vector<int>& groups, int entity) {
    Element element{type.shape, {}, 0};
    for (int& node : element) node = node_tags_.read(in_, size_);
    for (int k = element.size(); k < type.nodes; ++k) node_tags_.read(in_, size_);
    mesh_.has_midside_nodes = mesh_.has_midside_nodes || type.nodes > element.size();
    for (const int group : groups) {
      element.label = group;
      has_groups_ = has_groups_ || group != 0;
      if (!mesh_.elements.empty() && mesh_.elements.back().label != group) {
        has_repeats_ = has_repeats_ || mesh_.elements.back().nodes == element.nodes;
      }
      mesh_.add(element);
      origins_.push_back({element_tag_, entity});
    }
  }

  void read_old_elements() {
    int left = in_.count("elements", 8);
    mesh_.elements.reserve(left);
    std::vector<int> group(1);
    const auto finish = [&](const GmshType& type, int tag_count) {
      std::array<int, 2> tags{};
      for (int k = 0; k < tag_count; ++k) {
        if (const int tag = in_.integer("a tag"); k < 2) tags[k] = tag;
      }
      group[0] = tags[0];
      finish_element(type, group, tags[1]);
      --left;
    };
    for (start_data(); left > 0;) {
      if (encoding_ == Encoding::text) {
        in_.start_row("an element");
        start_element();
        const GmshType& type = element_type();
        finish(type, in_.count("tags", 2));
        in_.end_row();
        continue;
      }
      const GmshType& type = element_type();
      int size = in_.count("elements", 8);
      if (size > left) in_.fail("a block has {} elements, but only {} were still to come.", size, left);
      for (const int tag_count = in_.count("tags", 4); size > 0; --size) {
        start_element();
        finish(type, tag_count);
      }
    }
  }

  void read_elements() {
    read_blocks("elements", [&](std::pair<int, int> entity) {
      const GmshType& type = element_type();
      const int size = in_.count("elements", 4, size_);
      std::vector<int>& groups = groups_[entity];
      if (groups.empty()) groups = {0};
      for (int k = 0; k < size; ++k) {
        start_element();
        finish_element(type, groups, entity.second);
      }
      return size;
    });
  }

  void read_data(Field::On on) {
    has_data_ = true;
    std::vector<std::string> texts(in_.count("names", 2));
    for (std::string& text : texts) text = quoted_text();
    in_.numbers(in_.count("real tags", 2), NumberType::float64);
    const int integer_tags = in_.count("integer tags", 2);
    if (integer_tags < 3) in_.fail("data need three integer tags: time step, components and count.");
    in_.integer("a time step");
    const int components = in_.integer("the number of components");
    if (components < 1 || components > 9) in_.fail("data cannot have {} components.", components);
    int left = in_.count("values", 4);
    in_.numbers(integer_tags - 3, NumberType::int32);

    const bool is_nodal = on == Field::On::nodes;
    const std::size_t items = is_nodal ? mesh_.nodes.size() : mesh_.cell_count();
    Field field{on, components, std::vector<double>(items * components, std::nan("")), false};
    for (start_data(); left > 0; --left) {
      const std::size_t item = (is_nodal ? node_tags_ : element_tags_).read(in_);
      for (int k = 0; k < components; ++k) field.values[item * components + k] = in_.number("a value");
    }
    mesh_.add_field(texts.empty() ? "" : texts[0], std::move(field));
  }

  static constexpr int most_groups = 64;

  Scanner in_;
  double version_ = 0;
  Encoding encoding_ = Encoding::text;
  NumberType size_ = NumberType::uint32;  // of counts and of the tags of nodes and elements
  MeshFile mesh_;
  Numbering node_tags_{"node"};
  Numbering element_tags_{"element"};
  std::map<std::pair<int, int>, std::vector<int>> groups_;  // by an entity's dimension and tag
  struct Origin {
    int tag;
    int entity;
  };
  std::vector<Origin> origins_;  // of each element
  int element_tag_ = 0;
  bool has_groups_ = false;
  bool has_repeats_ = false;
  bool has_data_ = false;
};

}  // namespace

MeshFile read_gmsh(Scanner in, Log& log) { return GmshReader(std::move(in)).read(log); }

}  // namespace tawara
