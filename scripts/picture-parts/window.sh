# shellcheck shell=bash disable=SC2154
# The screenshots, and the thumbnails of the window's gallery.

thumbnails() {
  local name frames smaller thumbnails=()
  for name in $(billow presets | cut -d ' ' -f 1); do
    frames=$(sed -n 's/^  "frames": \([0-9]*\).*/\1/p' "$root/presets/$name.json")
    frames=$((${frames:-200} * 2 / 3))
    [[ ! $name =~ ^(explosion-3d|foam|lava)$ ]] || frames=30
    # A thumbnail has fewer pixels than the paper's scenes have cells.
    smaller=()
    [[ $name != paper-* ]] || smaller=(--set upres=3 --set 'source.size=[56,64,56]')
    billow bake "$name" --out "gallery/$name" --frames "$frames" --first "$frames" \
      --set picture.height=256 --set picture.look_in_scene=true "${smaller[@]}"
    thumbnails+=("gallery/$name"/png/*.png)
  done
  montage "${thumbnails[@]}" -background '#0e1117' -geometry 160x160+0+0 -tile 7x -quality 85 \
    "$root/presets/gallery.jpg"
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
}

add_on() {
  "$root/scripts/test-blender" "$PWD/blender"
  convert blender/done.png -crop 190x320+1090+265 +repage -resize x360 panel.png
  convert blender/{coarse,fine}.png -background '#0e1117' -alpha remove panel.png +append \
    -quality 85 "$images/blender.jpg"
}
