# shellcheck shell=bash disable=SC2154
# The pictures of the README, the gallery and the pages of the methods.

fire() {
  billow bake explosion-3d --out fine --set picture.height=340 --set upres=8 --set motion_upres=4
  billow bake explosion-3d --out coarse --set picture.height=340 --set method=none --set upres=2 \
    --set target.follow=1
  for frame in $(seq -f %04g 2 2 72); do
    convert {coarse,fine}/png/frame_"$frame".png +append "pair_$frame.png"
  done
  ffmpeg -loglevel error -y -framerate 12 -pattern_type glob -i 'pair_*.png' -final_delay 80 \
    -vf 'split[a][b];[a]palettegen=max_colors=128[p];[b][p]paletteuse=dither=none' "$images/explosion.gif"

  for shot in campfire-2d:160 campfire-3d:72 explosion-3d:34 two-colours:68; do
    billow bake "${shot%:*}" --out "${shot%:*}" --frames "${shot#*:}" --first "${shot#*:}" \
      --set picture.height=420
  done
  convert {campfire-2d,campfire-3d,explosion-3d,two-colours}/png/*.png +append -quality 85 "$images/fire.jpg"
}

# A coarse bake stands for a user's cache.
thick_cache() {
  billow bake plume-3d --out "$1" --frames 40 --export npz --set method=direct --set upres=2 \
    --set target.buoyancy=1.2 --set target.emitters.0.speed=0.5 --set target.vorticity=0.03
}

styles() {
  # Each picture is the last frame of one run on the same cache.
  thick_cache cache
  last_frame() {
    local name=$1
    shift
    billow upres cache --out "$name" --export png --first 40 --set picture.height=420 "$@"
    cp "$name/png/frame_0040.png" "$name.png"
  }
  last_frame none --set method=none
  last_frame transfer --set method=transfer
  last_frame eight --factor 8
  last_frame guided
  convert none.png transfer.png guided.png eight.png +append -quality 85 "$images/guided.jpg"

  # The first panel of a side-by-side picture is the target, which is as wide as the result.
  local pairs=()
  for style in billowy wispy rough silky pyroclastic fog; do
    last_frame "$style" --style "$style" --factor 8 --motion 4 --set picture.layout=side_by_side
    convert "$style.png" -chop "$(identify -format %w guided.png)x0" -resize x330 -font DejaVu-Sans \
      -pointsize 16 -fill '#c8cdd7' -annotate +8+20 "$style" "pair_$style.png"
    pairs+=("pair_$style.png")
  done
  convert -background '#0e1117' \( "${pairs[@]:0:2}" +append \) \( "${pairs[@]:2:2}" +append \) \
    \( "${pairs[@]:4:2}" +append \) -append -quality 82 "$images/styles.jpg"

  # Thin smoke shows the sheets inside it.
  billow bake plume-3d --out thin --frames 60 --export npz --set method=direct --set upres=2 \
    --set target.buoyancy=1.5 --set target.vorticity=0.08 --set target.emitters.0.radius=0.04 \
    --set target.emitters.0.speed=0.3 --set target.emitters.0.jitter=2
  for factor in 4 8 16; do
    billow upres thin --out "sharp_$factor" --export png --first 60 --factor "$factor" --motion 4 \
      --style wispy --set picture.height=640 --set render='{"opacity": 6, "exposure": 1, "shadow": 0.3}'
  done
  convert sharp_{4,8,16}/png/*.png -gravity center -crop 64%x64%+0+0 +repage +append -quality 85 "$images/sharp.jpg"
}

methods() {
  billow bake plume-2d --out transfer --frames 150 --first 150 --set picture.layout=side_by_side
  convert transfer/png/*.png -resize x360 -quality 82 "$images/transfer.jpg"

  for method in none wavelet library transfer guided direct; do
    panel "$method" plume-3d 90 --set method="$method" --set library.fit=carve
  done
  strip methods
  for method in none wavelet transfer; do panel "$method" plume-2d 150 --set method="$method"; done
  strip wavelet
  billow bake stamped-2d --out stamped --frames 150 --first 150 --set picture.layout=side_by_side \
    --set picture.height=336
  convert stamped/png/*.png \( -clone 0 -crop 252x+0+0 \) \( -clone 0 -crop 252x+476+0 \) \
    \( -clone 0 -crop 224x+252+0 \) -delete 0 +append +repage -quality 82 "$images/library.jpg"
}

looks() {
  for name in fire fire-and-smoke; do
    billow bake "$name" --out "$name" --frames 120 --first 120 --set picture.height=400 --set picture.look_in_scene=true
  done
  convert {fire,fire-and-smoke}/png/*.png +append -quality 82 "$images/looks.jpg"
}

# Runs the commands that the page shows, so that the two cannot differ.
gallery() {
  local words
  mkdir -p "$images/gallery"
  grep '^billow ' "$root/docs/gallery.md" | while read -ra words; do
    "${words[@]}" </dev/null
    convert "${words[4]}"/png/*.png -resize x400 -quality 82 "$images/gallery/${words[4]#out/}.jpg"
  done
}
