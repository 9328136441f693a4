form Summarize vowels (TVQCP)
    boolean Merge_stress 0
    boolean Keep_doubtful 0
endform

@begin: "summarize"
@put_number: "merge_stress", merge_stress
@put_number: "keep_doubtful", keep_doubtful
@add_one: "Table"
@run
@collect_objects: input_name$ [1] + "_means"

include engine.praat
