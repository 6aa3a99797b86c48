#include "formats/xml.hpp"

#include <expat.h>
#include <fmt/format.h>

#include <sstream>

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "formats/text.hpp"

namespace billow {
namespace {

// Recent versions of Expat deprecate the only calls for a position that older ones have.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
class XmlScanner {
 public:
  explicit XmlScanner(std::string_view last) : last_(last) {
    if (!parser_) throw std::bad_alloc();
    XML_UseParserAsHandlerArg(parser_.get());
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* parser, const char* name, const char** attributes) {
          of(parser).open(name, attributes);
        },
        [](void* parser, const char*) { of(parser).close(); });
    XML_SetCharacterDataHandler(parser_.get(), [](void* parser, const char* text, int length) {
      of(parser).see_text({text, static_cast<std::size_t>(length)});
    });
    XML_SetStartDoctypeDeclHandler(
        parser_.get(), [](void* parser, const char*, const char*, const char*, int) {
          of(parser).stop("it has a document type, which no VTK file has");
        });
  }

  std::vector<XmlElement> scan(ByteStream& stream) {
    constexpr std::size_t block_size = 1 << 16;
    constexpr std::uint64_t longest_tag = 1 << 20;
    for (bool is_last_block = false; !is_last_block && !has_stopped_;) {
      throw_if_stopped();
      const std::string block = stream.read_up_to(block_size);
      is_last_block = block.size() < block_size;
      const bool is_fine = XML_Parse(parser_.get(), block.data(), static_cast<int>(block.size()),
                                     is_last_block ? 1 : 0) == XML_STATUS_OK;
      if (!fault_.empty()) throw InputError(fault_);
      if (has_stopped_) break;
      if (!is_fine) {
        throw InputError(fmt::format("it is truncated, or not XML ({} in line {})",
                                     XML_ErrorString(XML_GetErrorCode(parser_.get())),
                                     XML_GetCurrentLineNumber(parser_.get())));
      }
      if (stream.position() > last_seen_ + longest_tag)
        throw InputError("it has a tag or a comment of over 1 MB");
    }
    return std::move(elements_);
  }

 private:
  struct OpenElement {
    std::size_t index = 0;
    bool has_text = false;
  };

  static XmlScanner& of(void* parser) {
    return *static_cast<XmlScanner*>(XML_GetUserData(static_cast<XML_Parser>(parser)));
  }

  void stop(std::string fault) {
    fault_ = std::move(fault);
    has_stopped_ = true;
    XML_StopParser(parser_.get(), XML_FALSE);
  }

  void open(const char* name, const char** attributes) {
    constexpr std::size_t most_tag_bytes = 20'000'000;
    constexpr std::size_t most_elements = 200'000;
    if (has_stopped_) return;
    const int length = XML_GetCurrentByteCount(parser_.get());
    last_seen_ = XML_GetCurrentByteIndex(parser_.get()) + length;
    XmlElement element{.name = name,
                       .parent = open_.empty() ? "" : elements_[open_.back().index].name,
                       .text_at = last_seen_};
    for (; *attributes != nullptr; attributes += 2)
      element.attributes[attributes[0]] = attributes[1];
    tag_bytes_ += length + element.parent.size();
    open_.push_back({elements_.size()});
    elements_.push_back(std::move(element));
    if (elements_.size() > most_elements || tag_bytes_ > most_tag_bytes) {
      stop(fmt::format("it is beyond the limits of {} elements and {} bytes of tags", most_elements,
                       most_tag_bytes));
    } else if (last_ == name) {
      stop("");
    }
  }

  void close() {
    if (!has_stopped_) open_.pop_back();
  }

  void see_text(std::string_view text) {
    last_seen_ = XML_GetCurrentByteIndex(parser_.get());
    if (open_.empty() || open_.back().has_text || trimmed(text).empty()) return;
    open_.back().has_text = true;
    elements_[open_.back().index].text_at = last_seen_;
  }

  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_{XML_ParserCreate(nullptr),
                                                                       &XML_ParserFree};
  std::string_view last_;
  std::vector<XmlElement> elements_;
  std::vector<OpenElement> open_;
  std::uint64_t last_seen_ = 0;
  std::size_t tag_bytes_ = 0;
  bool has_stopped_ = false;
  std::string fault_;
};
#pragma GCC diagnostic pop

}  // namespace

std::string XmlElement::attribute(const std::string& key, const std::string& otherwise) const {
  const auto found = attributes.find(key);
  return found != attributes.end() ? found->second : otherwise;
}

std::vector<double> XmlElement::numbers(const std::string& key,
                                        std::vector<double> otherwise) const {
  if (!attributes.contains(key)) return otherwise;
  std::vector<double> values;
  std::istringstream words(attribute(key));
  words.imbue(std::locale::classic());
  for (double value = 0; values.size() < otherwise.size() && words >> value;)
    values.push_back(value);
  if (std::string more; values.size() == otherwise.size() && !(words >> more)) return values;
  throw InputError(fmt::format("its {} must be {} number(s), not \"{}\"", key, otherwise.size(),
                               shortened(attribute(key), 60)));
}

std::vector<XmlElement> read_xml(ByteStream& stream, std::string_view last) {
  return XmlScanner(last).scan(stream);
}

std::string xml_escaped(std::string_view text) {
  std::string result;
  for (const char c : text) {
    result += std::string_view("<>&\"'").find(c) == std::string_view::npos
                  ? std::string(1, c)
                  : fmt::format("&#{};", int{c});
  }
  return result;
}

}  // namespace billow
