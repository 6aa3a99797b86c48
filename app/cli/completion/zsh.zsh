#compdef billow
local -a found=(${(f)"$(${~words[1]} --complete "${(@)words[2,CURRENT]}" 2>/dev/null)"})
if ((!$#found)); then
  _files
else
  compadd -S '' -- ${(M)found:#*=}
  compadd -- ${found:#*=}
fi
