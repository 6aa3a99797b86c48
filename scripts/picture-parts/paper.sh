# shellcheck shell=bash disable=SC2154
# The pictures of docs/paper.md. They show the cases of scripts/figures.

paper() {
  local square=(--set 'source.size=[192,192]') size angle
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
  for method in wavelet library transfer direct; do panel "$method" plume-2d 150 --set method="$method"; done
  strip fig9
  for angle in 0 30 60 90; do
    panel "$angle°" plume-2d 150 "${square[@]}" --set "source=$(tilted_source "$angle")"
  done
  panel "90°, aligned" plume-2d 150 "${square[@]}" --set "source=$(tilted_source 90)" --set transfer.align=true
  strip fig12
  panel "as in the paper" crosswind 150 "${square[@]}"
  panel aligned crosswind 150 "${square[@]}" --set transfer.align=true
  strip fig13
}
