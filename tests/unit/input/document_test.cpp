#include <random>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tawara/input/input.hpp"

#include "support/in_process.hpp"
#include "support/paths.hpp"

namespace tawara::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

Input parsed(const std::string& text) { return Input::from_text(text, registry()); }

/// A random value, written plainly and with comments and trailing commas.
class RandomJson {
 public:
  explicit RandomJson(unsigned seed) : random_(seed) { container(0); }

  std::string plain;
  std::string decorated;

 private:
  void write(const std::string& token) {
    const Words fillers{"", " ", "\r\n", "/* \" ] , // */", "// } /* \"\n"};
    plain += token;
    decorated += token + fillers[random_() % fillers.size()];
  }

  void container(int depth) {
    const Words scalars{"-1.5", "7", "null", "true", R"("a // b")", R"("/* ,] */")", R"("\\")", R"("\",}")"};
    const bool is_object = random_() % 2 == 0;
    const unsigned size = random_() % 5;
    write(is_object ? "{" : "[");
    for (unsigned item = 0; item < size; ++item) {
      if (item > 0) write(",");
      if (is_object) write(fmt::format("\"k/~{}\":", item));
      if (depth < 3 && random_() % 2 == 0) {
        container(depth + 1);
      } else {
        write(scalars[random_() % scalars.size()]);
      }
    }
    if (size > 0 && random_() % 2 == 0) decorated += ',';
    write(is_object ? "}" : "]");
  }

  std::mt19937 random_;
};

TEST(Json, CommentsAndTrailingCommasChangeNothing) {
  for (unsigned seed = 0; seed < 500; ++seed) {
    const RandomJson value(seed);
    ASSERT_EQ(parsed(value.decorated).json(), value.plain) << value.decorated;
  }
}

TEST(Json, DamagedTextIsReadOrRefusedWithItsLine) {
  const Scratch scratch;
  std::mt19937 random(3);
  int refused = 0;
  for (unsigned seed = 0; seed < 500; ++seed) {
    std::string text = RandomJson(seed).decorated;
    text[random() % text.size()] = static_cast<char>(random());
    if (seed % 2 == 0) text.resize(random() % text.size());
    const std::string message =
        refusal_of([&] { Input::from_file(scratch.write("p.json", text), registry()); });
    if (message.empty()) continue;
    ++refused;
    ASSERT_THAT(message, HasSubstr("p.json, line ")) << text;
  }
  EXPECT_GT(refused, 250);
}

TEST(Json, ARepeatedKeyIsRefusedWithBothLines) {
  const Scratch scratch;
  const auto file = scratch.write("p.json", "{\"a\": [{\n\"dt\": 1,\n\n\"dt\": 2}]}");
  EXPECT_THAT(refusal_of([&] { Input::from_file(file, registry()); }),
              AllOf(HasSubstr("line 4"), HasSubstr("\"dt\" is repeated"), HasSubstr("line 2")));
}

TEST(Json, EverydaySlipsAreNamed) {
  EXPECT_THAT(refusal_of([] { parsed(R"({"dt": 0,02})"); }), HasSubstr("decimal comma"));
  EXPECT_THAT(refusal_of([] { parsed("{\u201cdt\u201d: 1}"); }), HasSubstr("curly quote"));
  const Scratch scratch;
  EXPECT_THAT(refusal_of([&] { Input::from_file(scratch.write("a.par", "meshname = a"), registry()); }),
              HasSubstr("openCARP"));
}

TEST(Json, EndlessNestingIsRefused) {
  EXPECT_THAT(refusal_of([] { parsed(std::string(100000, '[')); }), HasSubstr("nested more than"));
}

TEST(Includes, MergeBeneathTheObjectsOwnKeysAtEveryDepth) {
  const Input tissue = parsed(R"({"include": "tissue/niederer", "chi": 100, "cell": {"variant": "endo"}})");
  EXPECT_EQ(tissue["chi"].quantity("1/mm"), 100);
  EXPECT_EQ(tissue["sigma_i"].json(), "[0.17,0.019]");
  EXPECT_EQ(tissue["cell"].json(), R"({"variant":"endo","type":"tt06"})");
}

TEST(Includes, GiveNoKeysToAPluginOfAnotherType) {
  EXPECT_EQ(parsed(R"({"include": "tissue/niederer", "cell": {"type": "other"}})")["cell"].json(),
            R"({"type":"other"})");
}

TEST(Includes, KeepTheirOwnFolderAndLines) {
  const Scratch scratch;
  scratch.write("parts/first.json", "{\"a\": 1, \"b\": 1,\n\"file\": \"nodes.vtx\"}");
  scratch.write("parts/second.json", R"({"b": 2})");
  const Input input = Input::from_file(
      scratch.write("p.json", R"({"include": ["parts/first", "parts/second.json"]})"), registry());
  EXPECT_EQ(input["a"].quantity(""), 1);
  EXPECT_EQ(input["b"].quantity(""), 2);
  EXPECT_EQ(input["file"].path(), std::filesystem::canonical(scratch / "parts") / "nodes.vtx");
  EXPECT_THAT(input["file"].placed("x"), HasSubstr("first.json, line 2: file"));
}

TEST(Includes, ThatLoopOrAreMissingAreRefused) {
  const Scratch scratch;
  scratch.write("b.json", R"({"include": "a"})");
  EXPECT_THAT(
      refusal_of([&] { Input::from_file(scratch.write("a.json", R"({"include": "b"})"), registry()); }),
      HasSubstr("includes itself"));
  EXPECT_THAT(refusal_of([] { parsed(R"({"include": "tissue/niederrer"})"); }),
              HasSubstr("Did you mean \"tissue/niederer\""));
}

TEST(Set, ReachesIntoListsAndMakesWhatIsMissing) {
  const Input input = parsed(R"({"mesh": [{"h": 1}]})");
  for (const char* change : {"mesh[0].h=0.2 mm", "mesh.1={\"a\": [1]}", "x.y=true", "z=endo"})
    input.set(change);
  EXPECT_EQ(input.json(), R"({"mesh":[{"h":"0.2 mm"},{"a":[1]}],"x":{"y":true},"z":"endo"})");
  EXPECT_THAT(refusal_of([&] { input.set("mesh[5].h=1"); }), HasSubstr("index from 0 to 2"));
  EXPECT_THAT(refusal_of([&] { input.set("x.y.z=1"); }), HasSubstr("single value"));
  EXPECT_THAT(refusal_of([&] { input.set("x"); }), HasSubstr("KEY=VALUE"));
}

TEST(Set, SeesThroughTheShorthands) {
  const Input input = parsed(R"({"mesh": {"h": 1}, "observers": "maps", "cell": "tt06"})");
  for (const char* change : {"mesh[0].h=2", "observers[0].threshold=3", "cell.variant=endo"})
    input.set(change);
  EXPECT_EQ(input.json(), R"({"mesh":[{"h":2}],"observers":[{"type":"maps","threshold":3}],)"
                          R"("cell":{"type":"tt06","variant":"endo"}})");
}

}  // namespace
}  // namespace tawara::test
