#version 330 core
// The twin of engine/render/ray_march.cpp, which explains it. A test compares their pictures.

const int most_solids = 32;
const float brick_size = 8.0;
const float min_transmittance = 0.004;
const float far_away = 1e30;

uniform sampler3D cells;  // Density, and the share of the light that gets there.
uniform sampler3D bricks;
uniform vec3 size;
uniform vec3 occupied_lo, occupied_hi;
uniform float extinction, step_length, pixel;
uniform vec3 to_light, lit, shaded, obstacle, background;
uniform vec3 eye, forward, right, up;
#ifdef SOLIDS
uniform int solid_count;
#else
const int solid_count = 0;
#endif
uniform vec3 solid_centre[most_solids], solid_half[most_solids], solid_round[most_solids];

in vec2 uv;
out vec4 fragment;

vec3 colour = vec3(0.0);
float transmittance = 1.0;

float largest(vec3 v) { return max(v.x, max(v.y, v.z)); }
float smallest(vec3 v) { return min(v.x, min(v.y, v.z)); }
float radius_of(int s) { return largest(solid_half[s] * solid_round[s]); }

vec3 normal_of(int s, vec3 point) {
  vec3 offset = point - solid_centre[s];
  float radial = length(offset * solid_round[s]);
  vec3 normal = radial > 0.0 ? offset * solid_round[s] / radial : vec3(0.0, 1.0, 0.0);
  vec3 beyond = mix(abs(offset) - solid_half[s], vec3(-far_away), equal(solid_round[s], vec3(1.0)));
  if (largest(beyond) > (radius_of(s) > 0.0 ? radial - radius_of(s) : -far_away)) {
    normal = normalize(step(largest(beyond), beyond) * sign(offset + 1e-6));
  }
  return normal;
}

void composite(vec3 paint, float cover) {
  colour += transmittance * cover * paint;
  transmittance *= 1.0 - cover;
}

void absorb(vec2 smoke, float distance) {
  composite(mix(shaded, lit, smoke.y), 1.0 - exp(-extinction * max(smoke.x, 0.0) * distance));
}

vec3 brick_at(vec3 point) { return floor(clamp(point, vec3(0.0), size - 0.5) / brick_size); }
bool has_smoke(vec3 brick) { return texelFetch(bricks, ivec3(brick), 0).x != 0.0; }

#ifdef GRID_2D

float distance_to(int s, vec3 point) {
  vec3 offset = abs(point - solid_centre[s]);
  float inmost = -largest(solid_half[s]);
  float radial = radius_of(s) > 0.0 ? length(offset * solid_round[s]) - radius_of(s) : inmost;
  vec4 outside = vec4(mix(offset - solid_half[s], vec3(inmost), solid_round[s]), radial);
  float deepest = max(radial, largest(outside.xyz));
  return deepest <= 0.0 ? deepest : length(max(outside, 0.0));
}

vec4 catmull_rom(float t) {
  return 0.5 * vec4(t * (t * (2.0 - t) - 1.0), t * t * (3.0 * t - 5.0) + 2.0,
                    t * (t * (4.0 - 3.0 * t) + 1.0), t * t * (t - 1.0));
}

vec2 sample_cubic(vec3 point) {
  // A software renderer runs both sides of a branch, but does leave a loop early.
  int taps = has_smoke(brick_at(point)) ? 4 : 0;
  vec2 corner = floor(point.xy - 0.5);
  vec4 across = catmull_rom(point.x - 0.5 - corner.x);
  vec4 upward = catmull_rom(point.y - 0.5 - corner.y);
  vec2 sum = vec2(0.0);
  for (int j = 0; j < taps; ++j) {
    for (int i = 0; i < 4; ++i) {
      vec2 cell = clamp(corner + vec2(i - 1, j - 1), vec2(0.0), size.xy - 1.0);
      sum += across[i] * upward[j] * texelFetch(cells, ivec3(cell, 0), 0).xy;
    }
  }
  return sum;
}

void trace(vec3 across) {
  vec3 point = eye + across;
  if (any(lessThan(point.xy, vec2(0.0))) || any(greaterThan(point.xy, size.xy))) return;
  for (int s = 0; s < solid_count; ++s) {
    float distance = distance_to(s, point);
    float rim = clamp(1.0 + distance / (0.02 * size.y), 0.0, 1.0);
    float facing = 0.75 + 0.25 * rim * rim * dot(normal_of(s, point), to_light);
    composite(obstacle * facing, clamp(0.5 - distance / pixel, 0.0, 1.0));
  }
  absorb(sample_cubic(point), step_length);
}

#else

vec2 intersect_box(vec3 inverse, vec3 lo, vec3 hi) {
  vec3 a = (lo - eye) * inverse;
  vec3 b = (hi - eye) * inverse;
  return vec2(max(largest(min(a, b)), 0.0), min(smallest(max(a, b)), far_away));
}

// The ray misses if it leaves before it enters.
vec2 intersect(int s, vec3 direction, vec3 inverse) {
  vec2 hit = intersect_box(inverse, solid_centre[s] - solid_half[s], solid_centre[s] + solid_half[s]);
  vec3 from = eye - solid_centre[s];
  float pace = dot(direction * solid_round[s], direction);
  if (pace == 0.0) return hit;
  float closest = -dot(from * solid_round[s], direction) / pace;
  vec3 miss = (from + closest * direction) * solid_round[s];
  float room = radius_of(s) * radius_of(s) - dot(miss, miss);
  if (room < 0.0) return vec2(1.0, 0.0);
  return vec2(max(hit.x, closest - sqrt(room / pace)), min(hit.y, closest + sqrt(room / pace)));
}

vec2 sample_linear(vec3 point) { return textureLod(cells, point / size, 0.0).xy; }

void trace(vec3 across) {
  vec3 direction = normalize(forward + across);
  direction = mix(direction, vec3(1e-7), lessThan(abs(direction), vec3(1e-7)));
  vec3 inverse = 1.0 / direction;
  vec2 domain = intersect_box(inverse, vec3(0.0), size);
  if (domain.x >= domain.y) return;

  int struck = -1;
  float end = domain.y;
  for (int s = 0; s < solid_count; ++s) {
    vec2 hit = intersect(s, direction, inverse);
    if (hit.x <= hit.y && hit.y > domain.x && max(hit.x, domain.x) < end) {
      end = max(hit.x, domain.x);
      struck = s;
    }
  }

  vec2 smoke = intersect_box(inverse, occupied_lo, occupied_hi);
  float last = min(end, smoke.y);
  float i = floor((smoke.x - domain.x) / step_length);
  while (smoke.x < last && transmittance > min_transmittance) {
    float from = domain.x + i * step_length;
    if (from >= last) break;
    float distance = min(step_length, end - from);
    vec3 point = eye + (from + distance / 2.0) * direction;
    vec3 brick = brick_at(point);
    i += 1.0;
    if (has_smoke(brick)) {
      absorb(sample_linear(point), distance);
    } else {
      float leave = intersect_box(inverse, brick * brick_size, (brick + 1.0) * brick_size).y;
      i = max(i, floor((leave - domain.x) / step_length));
    }
  }

  if (struck >= 0) {
    vec3 point = eye + end * direction;
    vec3 normal = normal_of(struck, point);
    float direct = max(dot(normal, to_light), 0.0);
    float ambient = 0.25 + 0.08 * normal.y - 0.17 * dot(normal, direction);
    composite(obstacle * (ambient + 0.6 * direct * sample_linear(point + normal).y), 1.0);
  }
}

#endif

void main() {
  trace(uv.x * right + uv.y * up);
  fragment = vec4(colour + transmittance * background, 1.0);
}
