form Review vowels (TVQCP)
    comment Leave this empty to choose it in the next window.
    sentence Table
endform

if table$ = ""
    table$ = chooseReadFile$: "The table that Measure folder saved"
endif
if table$ <> ""
    @begin: "review"
    @put: "table", table$
    @run
    @clean_up
endif

include engine.praat
