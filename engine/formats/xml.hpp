#pragma once

#include <map>
#include <string>
#include <vector>

#include "formats/bytes.hpp"

namespace billow {

/// An element's start tag. Its text may be huge, and is left in the file.
struct XmlElement {
  std::string name;
  std::string parent;  ///< It is the name of the element that holds this one.
  std::map<std::string, std::string> attributes;
  /// Its first text that is not blank begins at this offset, or else its tag ends there.
  std::uint64_t text_at = 0;

  std::string attribute(const std::string& key, const std::string& otherwise = "") const;
  /// Throws `InputError` unless the attribute is as many finite numbers as `otherwise`, or absent.
  std::vector<double> numbers(const std::string& key, std::vector<double> otherwise) const;
};

/// Lists the elements in order. It stops after the start tag of one named `last`, since VTK puts
/// bytes there that are no XML. Throws `InputError`.
std::vector<XmlElement> read_xml(ByteStream& stream, std::string_view last = "");

/// Escapes text for XML, HTML and SVG.
std::string xml_escaped(std::string_view text);

}  // namespace billow
