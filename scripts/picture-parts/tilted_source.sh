# shellcheck shell=bash
# Prints the keys of a source that rises at an angle from the vertical, in degrees. Each such source
# has the same room ahead of it.
tilted_source() {
  LC_ALL=C awk -v angle="$1" 'BEGIN {
    s = sin(angle / 57.29578); c = cos(angle / 57.29578)
    printf "{\"buoyancy_direction\":[%.2f,%.2f],\"wind\":[%.4f,%.4f],\"emitters.0.position\":[%.2f,%.2f]}",
      s, c, 0.015 * s, 0.015 * c, 0.5 - 0.39 * s, 0.5 - 0.39 * c
  }'
}
