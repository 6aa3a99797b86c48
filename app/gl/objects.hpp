#pragma once

#include <glad/gl.h>

#include <glm/vec2.hpp>
#include <span>
#include <string_view>

#include "grid/array.hpp"
#include "grid/image.hpp"

// RAII owners of OpenGL objects. Each must be destroyed before the window.

namespace billow {

struct NotCopyable {
  NotCopyable() = default;
  NotCopyable(const NotCopyable&) = delete;
  NotCopyable& operator=(const NotCopyable&) = delete;
};

/// A texture that holds an `Array` of one or four channels, filtered linearly. It has the array's
/// dimension, since drivers allow far wider textures in 2D.
class ArrayTexture : NotCopyable {
 public:
  ArrayTexture() = default;
  ~ArrayTexture();

  void upload(const Array& array);
  void bind(int texture_unit) const;

 private:
  GLuint texture_ = 0;
  GLenum kind_ = GL_TEXTURE_3D;
  Grid grid_;
};

/// A render target that can be shown as a texture. Its first row is the top one.
class Canvas : NotCopyable {
 public:
  Canvas();
  ~Canvas();

  /// Directs drawing to some rows of a picture of `size` pixels, until `finish`.
  void begin(glm::ivec2 size, int first_row, int rows);
  static void finish();

  /// Replaces the contents with `image`, which is magnified without filtering.
  void upload(const Image& image);

  GLuint texture() const { return texture_; }
  /// Whether it is magnified without filtering.
  bool shows_pixels() const { return size_ == glm::ivec2(0); }
  Image read() const;

 private:
  GLuint texture_ = 0;
  GLuint framebuffer_ = 0;
  glm::ivec2 size_{0};
};

/// A fragment shader from shaders/, run as a full-screen pass.
class PictureProgram : NotCopyable {
 public:
  /// `defines` are lines to put before the shader's own.
  PictureProgram(std::string_view fragment_shader, std::string_view defines);
  ~PictureProgram();

  /// Binds the program. Call it before `set`, which sets a uniform of the bound program.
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
