# shellcheck shell=bash disable=SC2154
# The pictures of docs/paper.md. They show the cases of scripts/figures.

paper() {
  local square=(--set 'source.size=[192,192]') size figure
  panel "no smoothing" plume-2d 150 --set transfer.seams=none
  panel "9×9, once" plume-2d 150
  panel "33×33, ten times" plume-2d 150 --set 'transfer={"seam_search_range":33,"seam_iterations":10}'
  strip fig5
  panel exhaustive plume-2d 150 --set transfer.seams=none --set transfer.search_step=1
  panel adaptive plume-2d 150 --set transfer.seams=none
  strip fig6
  for size in 3,9 5,17 17,65; do
    panel "b = ${size%,*}, B = ${size#*,}" plume-2d 150 "${square[@]}" \
      --set transfer.broad_patch="${size%,*}" --set transfer.narrow_patch="${size#*,}"
  done
  strip fig7
  PYTHONPATH=$root/build/python /usr/bin/python3 -B "$root/bindings/python/examples/tune_gamma.py" fig8.png
  convert fig8.png +dither -colors 48 "$images/fig8.png"

  "$root/scripts/figures" "$figures" 1 9 11 12 13 14
  "$root/scripts/figures" --quick "$figures" 10
  for figure in 1 9 10-quick 11 12 13 14; do
    convert "$figures/fig$figure.png" -resize '1400x>' -quality 80 "$images/fig${figure%-*}.jpg"
  done
}
