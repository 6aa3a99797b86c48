# shellcheck shell=bash disable=SC2154
# The pictures of docs/directing.md, which are made by that page's own preset and commands.

directing() {
  code_blocks() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/^\`\`\`/!p}" "$root/docs/directing.md"; }
  code_blocks json > shot.json
  code_blocks sh | bash -e
  row() { convert "${@:2}" +append -resize '1400x>' -quality 82 "$images/directing-$1.jpg"; }

  row keys take/png/frame_0{022,038,054,080}.png
  row state take/png/frame_0{080,100}.png wild/png/frame_0100.png
  billow render take --out below --first 100 --frames 100 --set render.light_elevation=-50 \
    --set render.ground=false --set 'render.lit=[0.6,0.8,1]'
  row light {take,dusk,below}/png/frame_0100.png

  for frame in 30 75; do
    billow bake smoke-logo --out logo --frames "$frame" --first "$frame" --set picture.height=300 --resume
  done
  billow bake tornado --out tornado --first 100 --set picture.height=300
  row shapes logo/png/*.png tornado/png/*.png

  cell() {
    convert "game/flipbook$2.png" -crop 256x256+0+512 +repage "${@:3}" -colorspace sRGB \
      -font DejaVu-Sans -pointsize 16 -fill white -annotate +8+20 "$1" "cell_$1.png"
  }
  cell colour "" -background '#0e1117' -flatten
  cell motion _motion
  for side in right:positive:R top:positive:G back:positive:B left:negative:R bottom:negative:G front:negative:B; do
    IFS=: read -r name sheet channel <<< "$side"
    cell "$name" "_$sheet" -alpha off -channel "$channel" -separate +channel -gamma 2.2
  done
  convert \( cell_{colour,right,top,back}.png +append \) \( cell_{motion,left,bottom,front}.png +append \) \
    -append -quality 82 "$images/directing-sheets.jpg"
}
