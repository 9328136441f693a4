# Runs in a FormantPath's editor, whose TextGrid is a copy that cannot be changed. This opens the
# user's own at the same place: the one that is selected, or else the one with the path's name.
start = Get start of selection
finish = Get end of selection
editor_info$ = Editor info
name$ = extractLine$ (editor_info$, "Data name: ")
first = extractNumber (editor_info$, "Window start:")
last = extractNumber (editor_info$, "Window end:")
endeditor

if numberOfSelected ("TextGrid") <> 1
    selectObject ()
    nocheck selectObject: "TextGrid " + name$
    if numberOfSelected ("TextGrid") <> 1
        exitScript: "TVQCP: select the TextGrid in the list of objects first.", newline$
    endif
endif
grid = selected ("TextGrid")
selectObject: grid
nocheck plusObject: "Sound " + name$
if numberOfSelected () = 1
    nocheck plusObject: "LongSound " + name$
endif
if numberOfSelected () = 1
    View & Edit alone
else
    View & Edit
endif
editor: grid
Zoom: first, last
Select: start, finish
