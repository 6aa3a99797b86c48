#include "gl/objects.hpp"

#include <fmt/format.h>

#include <stdexcept>
#include <string>
#include <utility>

#include "core/embedded.hpp"

namespace billow {

std::span<const EmbeddedFile> embedded_shaders();

namespace {

GLuint make_texture(GLenum kind) {
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(kind, texture);
  for (const GLenum filter : {GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER}) {
    glTexParameteri(kind, filter, GL_LINEAR);
  }
  for (const GLenum axis : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R}) {
    glTexParameteri(kind, axis, GL_CLAMP_TO_EDGE);
  }
  return texture;
}

void attach_shader(GLuint program, GLenum kind, std::string_view name, std::string_view defines) {
  std::string source;
  for (const EmbeddedFile& file : embedded_shaders()) {
    if (file.name == name) source = file.bytes;
  }
  source.insert(source.find('\n') + 1, defines);  // After the #version line.
  const char* text = source.c_str();
  const GLuint shader = glCreateShader(kind);
  glShaderSource(shader, 1, &text, nullptr);
  glCompileShader(shader);
  GLint compiled = GL_FALSE;
  glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
  std::array<char, 2048> log{};
  glGetShaderInfoLog(shader, log.size(), nullptr, log.data());
  glAttachShader(program, shader);
  glDeleteShader(shader);
  if (compiled == GL_FALSE) {
    throw std::runtime_error(fmt::format("cannot compile the shader {}: {}", name, log.data()));
  }
}

}  // namespace

ArrayTexture::~ArrayTexture() { glDeleteTextures(1, &texture_); }

void ArrayTexture::upload(const Array& array) {
  glGetError();  // An earlier call's error must not be taken for this one's.
  if (array.empty()) return;
  const ivec3 size = array.grid.size();
  const bool four = array.channels == 4;
  const GLenum format = four ? GL_RGBA : GL_RED;
  const bool is_flat = array.grid.dim() == 2;
  if (std::exchange(grid_, array.grid) != array.grid) {
    glDeleteTextures(1, &texture_);
    kind_ = is_flat ? GL_TEXTURE_2D : GL_TEXTURE_3D;
    texture_ = make_texture(kind_);
    const GLint stored = four ? GL_RGBA32F : GL_R32F;
    is_flat ? glTexImage2D(kind_, 0, stored, size.x, size.y, 0, format, GL_FLOAT, nullptr)
            : glTexImage3D(kind_, 0, stored, size.x, size.y, size.z, 0, format, GL_FLOAT, nullptr);
  }
  glBindTexture(kind_, texture_);
  const float* values = array.values.data();
  is_flat ? glTexSubImage2D(kind_, 0, 0, 0, size.x, size.y, format, GL_FLOAT, values)
          : glTexSubImage3D(kind_, 0, 0, 0, 0, size.x, size.y, size.z, format, GL_FLOAT, values);
  if (glGetError() != GL_NO_ERROR) {
    throw std::runtime_error(
        fmt::format("the graphics driver cannot hold {}×{}×{} cells; billow bake can draw them",
                    size.x, size.y, size.z));
  }
}

void ArrayTexture::bind(int texture_unit) const {
  glActiveTexture(GL_TEXTURE0 + texture_unit);
  glBindTexture(kind_, texture_);
  glActiveTexture(GL_TEXTURE0);
}

Canvas::Canvas() : texture_(make_texture(GL_TEXTURE_2D)) { glGenFramebuffers(1, &framebuffer_); }

Canvas::~Canvas() {
  glDeleteFramebuffers(1, &framebuffer_);
  glDeleteTextures(1, &texture_);
}

void Canvas::upload(const Image& image) {
  size_ = glm::ivec2(0);  // This makes `begin` allocate the texture again.
  glBindTexture(GL_TEXTURE_2D, texture_);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, image.width, image.height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
               image.rgba.data());
}

void Canvas::begin(glm::ivec2 size, int first_row, int rows) {
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
  if (size != size_) {
    size_ = size;
    glBindTexture(GL_TEXTURE_2D, texture_);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, size.x, size.y, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture_, 0);
  }
  glViewport(0, 0, size.x, size.y);
  glEnable(GL_SCISSOR_TEST);
  glScissor(0, first_row, size.x, rows);
}

void Canvas::finish() {
  glDisable(GL_SCISSOR_TEST);
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

Image Canvas::read() const {
  Image image(size_.x, size_.y);
  glBindTexture(GL_TEXTURE_2D, texture_);
  glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, image.rgba.data());
  return image;
}

PictureProgram::PictureProgram(std::string_view fragment_shader, std::string_view defines)
    : program_(glCreateProgram()) {
  attach_shader(program_, GL_VERTEX_SHADER, "picture", "");
  attach_shader(program_, GL_FRAGMENT_SHADER, fragment_shader, defines);
  glLinkProgram(program_);
  GLint linked = GL_FALSE;
  glGetProgramiv(program_, GL_LINK_STATUS, &linked);
  if (linked == GL_FALSE)
    throw std::runtime_error(fmt::format("cannot link the shader {}", fragment_shader));
  glGenVertexArrays(1, &vertex_array_);
}

PictureProgram::~PictureProgram() {
  glDeleteVertexArrays(1, &vertex_array_);
  glDeleteProgram(program_);
}

void PictureProgram::use() const { glUseProgram(program_); }

void PictureProgram::set(const char* name, int value) const {
  glUniform1i(glGetUniformLocation(program_, name), value);
}

void PictureProgram::set(const char* name, float value) const {
  glUniform1f(glGetUniformLocation(program_, name), value);
}

void PictureProgram::set(const char* name, vec3 value) const { set(name, std::span(&value, 1)); }

void PictureProgram::set(const char* name, std::span<const vec3> values) const {
  if (values.empty()) return;
  glUniform3fv(glGetUniformLocation(program_, name), static_cast<GLsizei>(values.size()),
               &values[0].x);
}

void PictureProgram::draw() const {
  glBindVertexArray(vertex_array_);
  glDrawArrays(GL_TRIANGLES, 0, 3);
}

}  // namespace billow
