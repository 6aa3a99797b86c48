#version 330 core
// The twin of engine/render/ray_march.cpp and tone.cpp, which explain it. A test compares their
// pictures. GRID_2D, SOLIDS, OUTLINE, COLOURS, FIRE, GROUND and QUADRATIC choose the parts that are compiled.

const int most_solids = 32;
const float brick_size = 4.0;
const float min_transmittance = 0.004;
const float far_away = 1e30;

#ifdef GRID_2D
#define Cells sampler2D
#define INDEX(cell) ivec2(cell)
#else
#define Cells sampler3D
#define INDEX(cell) ivec3(cell)
#endif

uniform Cells voxels, colours, fire, bricks, outline;
uniform sampler2D ground;
uniform vec3 size, domain_lo, domain_hi, ground_centre;
uniform float extinction, step_length, anisotropy, gain, ground_half_side;
uniform vec3 to_light, lit, shaded, glow_colour;
uniform vec3 smoke_colour, obstacle_colour, ground_colour, background;
uniform vec3 eye, forward, right, up, pixel;
#ifdef SOLIDS
uniform int solid_count;
#else
const int solid_count = 0;
#endif
uniform vec3 solid_centre[most_solids], solid_half[most_solids], solid_round[most_solids];

in vec2 uv;
out vec4 fragment;

vec3 light;
float transmittance;

float largest(vec3 v) { return max(v.x, max(v.y, v.z)); }
float smallest(vec3 v) { return min(v.x, min(v.y, v.z)); }
float radius_of(int s) { return largest(solid_half[s] * solid_round[s]); }

#ifdef OUTLINE
// The last solid is an outline, whose distances fill its box.
bool is_outline(int s) { return s == solid_count - 1; }

float distance_to_outline(vec3 point) {
  int s = solid_count - 1;
  vec3 offset = point - solid_centre[s];
  float voxel = 2.0 * solid_half[s].x / float(textureSize(outline, 0).x);
  vec3 within = clamp(offset, voxel / 2.0 - solid_half[s], solid_half[s] - voxel / 2.0);
  vec3 place = within / (2.0 * solid_half[s]) + 0.5;
#ifdef GRID_2D
  return voxel * textureLod(outline, place.xy, 0.0).x + distance(offset, within);
#else
  return voxel * textureLod(outline, place, 0.0).x + distance(offset, within);
#endif
}
#else
bool is_outline(int s) { return false; }
float distance_to_outline(vec3 point) { return far_away; }
#endif

vec3 normal_of(int s, vec3 point) {
  if (is_outline(s)) {
    vec3 slope;
    for (int axis = 0; axis < 3; ++axis)
      slope[axis] = distance_to_outline(point + mat3(0.5)[axis]) - distance_to_outline(point - mat3(0.5)[axis]);
    return slope != vec3(0.0) ? normalize(slope) : vec3(0.0, 1.0, 0.0);
  }
  vec3 offset = point - solid_centre[s];
  float radial = length(offset * solid_round[s]);
  vec3 normal = radial > 0.0 ? offset * solid_round[s] / radial : vec3(0.0, 1.0, 0.0);
  vec3 beyond = mix(abs(offset) - solid_half[s], vec3(-far_away), equal(solid_round[s], vec3(1.0)));
  if (largest(beyond) > (radius_of(s) > 0.0 ? radial - radius_of(s) : -far_away)) {
    normal = normalize(step(largest(beyond), beyond) * sign(offset + 1e-6));
  }
  return normal;
}

void composite(vec3 surface, float cover) {
  light += transmittance * cover * surface;
  transmittance *= 1.0 - cover;
}

vec3 brick_at(vec3 point) { return floor(clamp(point, vec3(0.0), size - 0.5) / brick_size); }
float clear_around(vec3 brick) { return texelFetch(bricks, INDEX(brick), 0).x; }

#ifdef GRID_2D
vec4 read_linear(Cells array, vec3 point) { return textureLod(array, (point / size).xy, 0.0); }
#else
vec4 read_linear(Cells array, vec3 point) { return textureLod(array, point / size, 0.0); }
#endif

#if defined(GRID_2D)

vec4 catmull_rom(float t) {
  return 0.5 * vec4(t * (t * (2.0 - t) - 1.0), t * t * (3.0 * t - 5.0) + 2.0,
                    t * (t * (4.0 - 3.0 * t) + 1.0), t * t * (t - 1.0));
}

vec4 read(Cells array, vec3 point) {
  // A software renderer runs both sides of a branch, but does leave a loop early.
  int taps = clear_around(brick_at(point)) == 0.0 ? 4 : 0;
  vec2 corner = floor(point.xy - 0.5);
  vec4 across = catmull_rom(point.x - 0.5 - corner.x);
  vec4 upward = catmull_rom(point.y - 0.5 - corner.y);
  vec4 sum = vec4(0.0);
  for (int j = 0; j < taps; ++j) {
    for (int i = 0; i < 4; ++i) {
      vec2 cell = clamp(corner + vec2(i - 1, j - 1), vec2(0.0), size.xy - 1.0);
      sum += across[i] * upward[j] * texelFetch(array, INDEX(cell), 0);
    }
  }
  return sum;
}

#elif defined(QUADRATIC)

// Along each axis, two linear reads that share the middle voxel make up the three taps.
vec4 read(Cells array, vec3 point) {
  vec3 t = fract(point);
  vec3 reach = t * t / 2.0 / (t / 2.0 + 0.25);
  vec3 back = (1.0 - t) * (1.0 - t) / 2.0 / (0.75 - t / 2.0);
  vec4 sum = vec4(0.0);
  for (int corner = 0; corner < 8; ++corner) {
    vec3 upper = vec3(corner & 1, (corner >> 1) & 1, corner >> 2);
    vec3 weight = mix(0.75 - t / 2.0, t / 2.0 + 0.25, upper);
    sum += weight.x * weight.y * weight.z *
           read_linear(array, floor(point) + 0.5 + mix(-back, reach, upper));
  }
  return sum;
}

#else

vec4 read(Cells array, vec3 point) { return read_linear(array, point); }

#endif

void absorb(vec3 point, float phase, float distance) {
  vec4 voxel = max(read(voxels, point), 0.0);
  vec4 flame = vec4(0.0);
  vec3 colour = voxel.x * smoke_colour;
#ifdef FIRE
  flame = max(read(fire, point), 0.0);
#endif
#ifdef COLOURS
  colour = clamp(read(colours, point).rgb, 0.0, voxel.x);
#endif
  float sun = voxel.y * phase + voxel.z;
  vec3 incoming = lit * (sun + flame.w * glow_colour) + shaded * (voxel.w * max(1.0 - sun, 0.0));
  float depth = extinction * voxel.x * distance;
  float mean_transmittance = depth < 0.01 ? 1.0 - depth / 2.0 : (1.0 - exp(-depth)) / depth;
  light += transmittance * mean_transmittance * distance * (extinction * colour * incoming + flame.rgb);
  transmittance *= 1.0 - mean_transmittance * depth;
}

#ifdef GRID_2D

float distance_to(int s, vec3 point) {
  if (is_outline(s)) return distance_to_outline(point);
  vec3 offset = abs(point - solid_centre[s]);
  float inmost = -largest(solid_half[s]);
  float radial = radius_of(s) > 0.0 ? length(offset * solid_round[s]) - radius_of(s) : inmost;
  vec4 outside = vec4(mix(offset - solid_half[s], vec3(inmost), solid_round[s]), radial);
  float deepest = max(radial, largest(outside.xyz));
  return deepest <= 0.0 ? deepest : length(max(outside, 0.0));
}

bool is_on_an_edge() { return false; }

void trace(vec2 place) {
  vec3 point = eye + place.x * right + place.y * up;
  if (any(lessThan(point.xy, vec2(0.0))) || any(greaterThan(point.xy, size.xy))) return;
  for (int s = 0; s < solid_count; ++s) {
    float distance = distance_to(s, point);
    float rim = clamp(1.0 + distance / (0.02 * (domain_hi.y - domain_lo.y)), 0.0, 1.0);
    float facing = 0.55 + 0.35 * rim * rim * dot(normal_of(s, point), to_light);
    composite(obstacle_colour * facing, clamp(0.5 - distance / (pixel.y * up.y), 0.0, 1.0));
  }
  absorb(point, 1.0, step_length);
}

#else

vec3 direction_at(vec2 place) {
  vec3 direction = normalize(forward + place.x * right + place.y * up);
  return mix(direction, vec3(1e-7), lessThan(abs(direction), vec3(1e-7)));
}

vec2 intersect_box(vec3 inverse, vec3 lo, vec3 hi) {
  vec3 a = (lo - eye) * inverse;
  vec3 b = (hi - eye) * inverse;
  return vec2(max(largest(min(a, b)), 0.0), min(smallest(max(a, b)), far_away));
}

vec2 trace_outline(vec3 direction, vec2 span) {
  if (span.x > span.y) return span;
  float gap = distance_to_outline(eye + span.x * direction);
  if (gap < 0.0) return vec2(span.x - 1.0, span.y);
  for (float t = span.x; t < span.y;) {
    float stride = max(gap, 0.2);
    float last_gap = gap;
    gap = distance_to_outline(eye + (t + stride) * direction);
    if (gap < 0.0) return vec2(t + stride * last_gap / (last_gap - gap), span.y);
    t += stride;
  }
  return vec2(1.0, 0.0);
}

// The ray misses if it leaves before it enters.
vec2 intersect(int s, vec3 direction, vec3 inverse, vec2 within) {
  vec2 hit = intersect_box(inverse, solid_centre[s] - solid_half[s], solid_centre[s] + solid_half[s]);
  if (is_outline(s)) return trace_outline(direction, vec2(max(hit.x, within.x), min(hit.y, within.y)));
  vec3 from = eye - solid_centre[s];
  float pace = dot(direction * solid_round[s], direction);
  if (pace == 0.0) return hit;
  float closest = -dot(from * solid_round[s], direction) / pace;
  vec3 miss = (from + closest * direction) * solid_round[s];
  float room = radius_of(s) * radius_of(s) - dot(miss, miss);
  if (room < 0.0) return vec2(1.0, 0.0);
  return vec2(max(hit.x, closest - sqrt(room / pace)), min(hit.y, closest + sqrt(room / pace)));
}

struct SolidHit {
  int solid;
  float distance;
  vec3 normal;
};

vec3 domain_normal(vec3 point) {
  vec3 offset = (point - domain_lo) / (domain_hi - domain_lo) - 0.5;
  return sign(offset) * step(largest(abs(offset)), abs(offset));
}

SolidHit first_solid(vec3 direction) {
  SolidHit first = SolidHit(-1, far_away, vec3(0.0));
  vec2 domain = intersect_box(1.0 / direction, domain_lo, domain_hi);
  for (int s = 0; s < solid_count; ++s) {
    vec2 hit = intersect(s, direction, 1.0 / direction, domain);
    float distance = max(hit.x, domain.x);
    vec3 point = eye + distance * direction;
    if (hit.x <= hit.y && hit.y > domain.x && distance < min(first.distance, domain.y))
      first = SolidHit(s, distance, hit.x < domain.x ? domain_normal(point) : normal_of(s, point));
  }
  return first;
}

bool is_on_an_edge() {
  SolidHit first = first_solid(direction_at(uv - pixel.xy / 2.0));
  for (int corner = 1; corner < 4 && solid_count > 0; ++corner) {
    SolidHit other = first_solid(direction_at(uv + (vec2(corner & 1, corner >> 1) - 0.5) * pixel.xy));
    if (other.solid != first.solid || distance(other.normal, first.normal) > 0.1) return true;
  }
  return false;
}

float phase_toward(vec3 direction) {
  float g = anisotropy;
  return pow((1.0 + g * g) / (1.0 + g * g - 2.0 * g * dot(direction, to_light)), 1.5);
}

void march_smoke(vec3 direction, float farthest) {
  vec3 inverse = 1.0 / direction;
  vec2 within = intersect_box(inverse, vec3(0.0), size);
  float end = min(within.y, farthest);
  float phase = phase_toward(direction);
  float i = floor(within.x / step_length);
  while (transmittance > min_transmittance) {
    float from = max(i * step_length, within.x);
    if (from >= end) break;
    float distance = min((i + 1.0) * step_length, end) - from;
    vec3 point = eye + (from + distance / 2.0) * direction;
    vec3 brick = brick_at(point);
    float clear = clear_around(brick);
    i += 1.0;
    if (clear > 0.0) {
      float leave = intersect_box(inverse, (brick + 1.0 - clear) * brick_size, (brick + clear) * brick_size).y;
      i = max(i, floor(leave / step_length));
    } else {
      absorb(point, phase, distance);
    }
  }
}

vec3 shade_surface(vec3 colour, float sun, float sky, float glow) {
  return colour * (0.75 * sun + 0.25 * sky + glow * glow_colour);
}

vec3 shade_solid(SolidHit hit, vec3 direction) {
  vec3 above = eye + hit.distance * direction + 1.5 * hit.normal;
  bool is_inside = smallest(min(above - domain_lo, domain_hi - above)) >= 0.0;
  vec4 voxel = is_inside ? read_linear(voxels, above) : vec4(0.0, 1.0, 0.0, 1.0);
  float facing = max(dot(hit.normal, to_light), 0.0);
  float glow = 0.0;
#ifdef FIRE
  glow = read_linear(fire, above).w;
#endif
  return shade_surface(obstacle_colour, facing * (voxel.y + voxel.z),
                       voxel.w * (0.75 + 0.25 * hit.normal.y), glow);
}

void add_ground(vec3 direction) {
#ifdef GROUND
  float height = eye.y - ground_centre.y;
  if (height <= 0.0 || direction.y >= 0.0) return;
  vec3 offset = (eye - height / direction.y * direction - ground_centre) / ground_half_side;
  if (length(offset) >= 1.0) return;
  vec4 there = textureLod(ground, (offset.xz + 1.0) / 2.0, 0.0);
  composite(shade_surface(ground_colour, there.x, there.y, there.z), there.w);
#endif
}

void trace(vec2 place) {
  vec3 direction = direction_at(place);
  SolidHit hit = first_solid(direction);
  march_smoke(direction, hit.distance);
  if (transmittance <= min_transmittance) return;
  if (hit.solid >= 0) {
    composite(shade_solid(hit, direction), 1.0);
  } else {
    add_ground(direction);
  }
}

#endif

vec3 tone_curve(vec3 linear) {
  const float knee = 0.5;
  const float white = 2.0;
  const float bend = 1.0 / (1.0 - knee) - 1.0 / (white - knee);
  vec3 excess = clamp(linear, knee, white) - knee;
  return clamp(linear, 0.0, knee) + excess / (1.0 + bend * excess);
}

vec3 to_srgb(vec3 linear) {
  return mix(1.055 * pow(linear, vec3(1.0 / 2.4)) - 0.055, 12.92 * linear,
             lessThanEqual(linear, vec3(0.0031308)));
}

void main() {
  int samples = solid_count > 0 && is_on_an_edge() ? 4 : 1;
  vec4 sum = vec4(0.0);
  for (int i = 0; i < samples * samples; ++i) {
    light = vec3(0.0);
    transmittance = 1.0;
    trace(uv + ((vec2(i % samples, i / samples) + 0.5) / float(samples) - 0.5) * pixel.xy);
    sum += vec4(gain * light, transmittance) / float(samples * samples);
  }
  fragment = vec4(to_srgb(min(tone_curve(sum.rgb) + sum.a * background, 1.0)), 1.0);
}
