# shellcheck shell=bash disable=SC2154
# The screenshots, and the thumbnails of the window's gallery.

# Prints a line for each row of the gallery, with a word NAME:FRAME for each preset.
gallery_rows() {
  /usr/bin/python3 -c 'import json, sys
for row in json.load(sys.stdin).values():
    print(*(f"{name}:{frame}" for name, frame in row.items()))' <"$root/presets/gallery.json"
}

thumbnails() {
  local entries entry name picture rows=()
  "$root/scripts/figures" "$figures" 1 9 11
  while read -ra entries; do
    for entry in "${entries[@]}"; do
      name=${entry%:*}
      picture=$figures/full-size/${name#sato-fig}/result.png
      if [[ $name != sato-* ]]; then
        billow bake "$name" --out "$name" --frames "${entry#*:}" --first "${entry#*:}" \
          --set picture.height=440 --set picture.look_in_scene=true </dev/null
        picture=$(echo "$name"/png/*.png)
      fi
      # A word must not be cropped.
      [[ $name != smoke-logo ]] || mogrify -fuzz 6% -trim +repage -resize 204x -background '#0e1117' \
        -gravity center -extent 220x220 "$picture"
      convert "$picture" -resize 380x220 -background '#0e1117' -gravity center -extent 220x220 "$name.png"
    done
    rows+=(\( "${entries[@]/%:*/.png}" +append \))
  done < <(gallery_rows)
  convert -background '#0e1117' "${rows[@]}" -append -quality 85 "$root/presets/gallery.jpg"
}

# The sheet has a column for each style, in the order of the shipped ones, and a row for 2D and 3D.
style_thumbnails() {
  local cache style rows=()
  billow bake curls-2d --out 2d --frames 130 --export npz --set method=direct --set upres=2
  thick_cache 3d
  for cache in 2d:130 3d:40; do
    rows+=(\()
    for style in billowy wispy rough silky fog pyroclastic; do
      billow upres "${cache%:*}" --out "$style" --overwrite --export png --first "${cache#*:}" \
        --style "$style" --factor 8 --motion 4 --set picture.height=480
      convert "$style"/png/*.png -fuzz 6% -trim +repage -resize 230x200 -background '#0e1117' \
        -gravity center -extent 240x240+0+8 "$style${cache%:*}.png"
      rows+=("$style${cache%:*}.png")
    done
    rows+=(+append \))
  done
  convert "${rows[@]}" -append -quality 85 "$root/presets/styles.jpg"
}

# Opens a preset, sends the remaining arguments to xdotool, and keeps a screenshot as NAME.png.
screenshot() {
  local name=$1
  shift
  # shellcheck disable=SC2016  # The inner shell expands its arguments.
  HOME=$scratch/$name XDG_CONFIG_HOME='' XDG_STATE_HOME='' xvfb-run -a -s "-screen 0 1280x720x24" \
    bash -c '"$0" "$1" & sleep 3; xdotool "${@:2}" key F12 sleep 1; kill $!' billow "$@"
  convert billow-001.png +dither -colors 255 "$images/$name.png"
  rm billow-001.png
}

window() {
  # Pins the default run, raises γ, and points at a patch.
  screenshot window plume-2d mousemove 247 146 key End shift+Left shift+Left sleep 2 key p \
    sleep 0.3 click 1 sleep 5 mousemove 1180 270 sleep 1
  screenshot window-3d explosion-3d mousemove 200 650 key Home shift+Right shift+Right shift+Right \
    e sleep 12
  printf '%s' "$(sed '$d' "$root/presets/curls-2d.json")," '"pins": [{"set": {"transfer.strength": 0}},
    {"set": {"source.vorticity": 0.01}}, {"set": {"method": "guided"}}]}' >runs.json
  screenshot window-runs runs.json mousemove 200 650 key End shift+Left shift+Left sleep 12
}

add_on() {
  "$root/scripts/test-blender" "$PWD/blender"
  convert blender/done.png -crop 190x385+1090+275 +repage -resize x360 panel.png
  convert blender/{coarse,fine}.png -background '#0e1117' -alpha remove panel.png +append \
    -quality 85 "$images/blender.jpg"
}
