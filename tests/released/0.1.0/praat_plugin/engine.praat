# The one way to the engine. A command calls @begin, then @put, @put_number and @add_selected for
# what it sends, then @run, and last one of the procedures that collect the answer.
# Every way out passes through @clean_up.

procedure begin: .command$
    request$ = "protocol=1" + newline$
    number_of_inputs = 0
    prefix$ = ""
    selection# = selected# ()
    remedy$ = "In a terminal, run: tvqcp plugin install"
    if windows and praatVersion < 6317
        @fail: "on Windows this needs Praat 6.3.17 or later; please upgrade Praat."
    endif
    python$ = ""
    if fileReadable (defaultDirectory$ + "/python.txt")
        python$ = readFile$ (defaultDirectory$ + "/python.txt")
    endif
    if python$ = ""
        @fail: "the plugin does not know where Python is. " + remedy$
    elsif not fileReadable (python$)
        @fail: "Python is no longer at " + python$ + ". " + remedy$
    endif
    @claim_files
    @put: "command", .command$
endproc

# Scripts may seed the random numbers alike, so a name belongs to whoever appends to it first.
procedure claim_files
    repeat
        .prefix$ = temporaryDirectory$ + "/tvqcp_" + string$ (randomInteger (1e11, 1e12 - 1))
        .claims$ = "taken"
        if not fileReadable (.prefix$ + ".claim") and not fileReadable (.prefix$ + ".status")
            .claims$ = ""
            nocheck appendFile: .prefix$ + ".claim", "x"
            if fileReadable (.prefix$ + ".claim")
                .claims$ = readFile$ (.prefix$ + ".claim")
            endif
        endif
    until length (.claims$) <= 1
    prefix$ = .prefix$
    if .claims$ = ""
        @fail: "cannot write in " + temporaryDirectory$ + "; free some disk space or check its permissions."
    endif
endproc

procedure put: .key$, .value$
    if index (.value$, newline$) or index (.value$, unicode$ (13))
        @fail: .key$ + " holds a line break; take it out."
    endif
    request$ = request$ + .key$ + "=" + .value$ + newline$
endproc

procedure put_number: .key$, .value
    @put: .key$, string$ (.value)
endproc

# Sends each selected object whose class is among the words of .classes$.
procedure add_selected: .classes$
    .before = number_of_inputs
    for .index to size (selection#)
        selectObject: selection# [.index]
        .class$ = extractWord$ (selected$ (), "")
        if index (" " + .classes$ + " ", " " + .class$ + " ")
            @add_object: .class$
        endif
    endfor
    @restore_selection
    added = number_of_inputs - .before
    if added = 0
        @fail: "select a " + replace$ (.classes$, " ", " or ", 0) + " first."
    endif
endproc

procedure add_one: .classes$
    @add_selected: .classes$
    if added > 1
        @fail: "select only one " + replace$ (.classes$, " ", " or ", 0) + "."
    endif
endproc

procedure add_object: .class$
    number_of_inputs += 1
    input_name$ [number_of_inputs] = selected$ (.class$)
    @put: "name", selected$ ()
    .file$ = prefix$ + ".in" + string$ (number_of_inputs)
    if .class$ = "LongSound"
        .info$ = Info
        .file$ = extractLine$ (.info$, "File name: ")
    elsif .class$ = "FormantPath"
        .formant = Extract Formant
        nocheck Save as binary file: .file$
        removeObject: .formant
    else
        nocheck Save as binary file: .file$
    endif
    @put: "input", .file$
endproc

procedure run
    nocheck writeFile: prefix$ + ".request", request$, "end=", newline$
    nocheck runSubprocess: python$, "-m", "tvqcp_praat.cli.bridge", prefix$
    if not fileReadable (prefix$ + ".status")
        @fail: "the engine did not answer: either the disk is full, or " + python$ +
        ... " has lost tvqcp_praat. Free some space, or install tvqcp_praat again. Then run: tvqcp plugin install"
    endif
    .status$ = readFile$ (prefix$ + ".status") + newline$
    if not startsWith (.status$, "ok" + newline$)
        @fail: .status$ - newline$
    endif
    if length (.status$) > 3
        appendInfo: "TVQCP: ", mid$ (.status$, 4, length (.status$))
    endif
endproc

# Reads the results and selects them. With no .name$, each is named after its input.
procedure collect_objects: .name$
    @count_results
    .objects# = zero# (number_of_results)
    for .index to number_of_results
        .objects# [.index] = Read from file: prefix$ + ".out" + string$ (.index)
        if .name$ = ""
            Rename: input_name$ [.index]
        elsif number_of_results = 1
            Rename: .name$
        else
            Rename: .name$ + "_" + string$ (.index)
        endif
    endfor
    @clean_up
    selectObject: .objects#
endproc

procedure show_text
    .text$ = readFile$ (prefix$ + ".out1")
    @clean_up
    writeInfo: .text$
endproc

procedure count_results
    number_of_results = 0
    while fileReadable (prefix$ + ".out" + string$ (number_of_results + 1))
        number_of_results += 1
    endwhile
endproc

procedure restore_selection
    selectObject ()
    for .index to size (selection#)
        plusObject: selection# [.index]
    endfor
endproc

# A command that made an object for the engine's sake names it in temporary_object.
procedure clean_up
    if variableExists ("temporary_object")
        removeObject: temporary_object
        selection# = users_selection#
        @restore_selection
    endif
    if prefix$ <> ""
        @count_results
        for .index to max (number_of_inputs, number_of_results)
            deleteFile: prefix$ + ".in" + string$ (.index)
            deleteFile: prefix$ + ".out" + string$ (.index)
        endfor
        deleteFile: prefix$ + ".request"
        deleteFile: prefix$ + ".status"
        deleteFile: prefix$ + ".claim"
    endif
endproc

procedure fail: .message$
    @clean_up
    exitScript: "TVQCP: ", .message$, newline$
endproc
