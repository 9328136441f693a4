# Runs in a FormantPath's editor, which lacks Praat's own Get first formant and the like.
start = Get start of selection
finish = Get end of selection
editor_info$ = Editor info
path = extractNumber (replace$ (extractLine$ (editor_info$, "Editor name: "), ".", " ", 1), "")
endeditor

selection# = selected# ()
selectObject: path
formant = Extract Formant
count = Get maximum number of formants
report$ = ""
for number to count
    if start = finish
        hertz = Get value at time: number, start, "hertz", "linear"
        width = Get bandwidth at time: number, start, "hertz", "linear"
        what$ = "F" + string$ (number) + " at CURSOR; its bandwidth is " + fixed$ (width, 0) + " Hz"
    else
        hertz = Get mean: number, start, finish, "hertz"
        what$ = "mean F" + string$ (number) + " in SELECTION"
    endif
    report$ = report$ + fixed$ (hertz, 3) + " Hz (" + what$ + ")" + newline$
endfor
removeObject: formant
for index to size (selection#)
    plusObject: selection# [index]
endfor
writeInfo: report$
