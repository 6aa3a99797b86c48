function __billow_complete
    set -l typed (commandline -opc)
    set -l word (commandline -ct)
    set -l program (string replace -r '^~' $HOME -- $typed[1])
    $program --complete $typed[2..] "$word" 2>/dev/null
    or __fish_complete_path "$word"
end
complete -c billow -f -a '(__billow_complete)'
