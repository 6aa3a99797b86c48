#pragma once

#include <glad/gl.h>

#include <glm/vec2.hpp>
#include <span>
#include <string_view>

#include "grid/array.hpp"
#include "render/image.hpp"

// Owners of OpenGL objects. Each must be gone before the window is.

namespace billow {

struct NotCopyable {
  NotCopyable() = default;
  NotCopyable(const NotCopyable&) = delete;
  NotCopyable& operator=(const NotCopyable&) = delete;
};

/// An `Array` of one or two channels, filtered linearly.
class ArrayTexture : NotCopyable {
 public:
  ArrayTexture();
  ~ArrayTexture();

  void upload(const Array& array);
  void bind(int texture_unit) const;

 private:
  GLuint texture_ = 0;
  ivec3 size_{0};
};

/// A picture that can be drawn into and then shown. Its first row is the top one.
class Canvas : NotCopyable {
 public:
  Canvas();
  ~Canvas();

  /// Directs drawing to some rows of a picture of `size` pixels, until `finish`.
  void begin(glm::ivec2 size, int first_row, int rows);
  static void finish();

  /// Shows `image` instead, with its pixels as squares when it is enlarged.
  void upload(const Image& image);

  GLuint texture() const { return texture_; }
  Image read() const;

 private:
  GLuint texture_ = 0;
  GLuint framebuffer_ = 0;
  glm::ivec2 size_{0};
};

/// A fragment shader from shaders/, run over a whole picture.
class PictureProgram : NotCopyable {
 public:
  /// `defines` are lines to put before the shader's own.
  PictureProgram(std::string_view fragment_shader, std::string_view defines);
  ~PictureProgram();

  /// The setters apply to the program in use.
  void use() const;
  void set(const char* name, int value) const;
  void set(const char* name, float value) const;
  void set(const char* name, vec3 value) const;
  void set(const char* name, std::span<const vec3> values) const;
  void draw() const;

 private:
  GLuint program_ = 0;
  GLuint vertex_array_ = 0;
};

}  // namespace billow
