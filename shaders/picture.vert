#version 330 core
// One triangle that covers the picture. uv runs from -1 to 1 across it.

out vec2 uv;

void main() {
  uv = vec2(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0);
  // Upside down, so that the texture's first row is the top one, as in an Image.
  gl_Position = vec4(uv.x, -uv.y, 0.0, 1.0);
}
