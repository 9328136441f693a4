form To Formant (TVQCP, own closures)
    real Time_step_(s) 0.01
    real Maximum_formant_(Hz) 0 (= find it)
    natural N_formants_(reported) 4
    boolean Denoise 1
endform

@begin: "to_formant_from_closures"
@put_number: "time_step", time_step
@put_number: "maximum_formant", maximum_formant
@put_number: "n_formants", n_formants
@put_number: "denoise", denoise
@add_one: "Sound"
@add_one: "PointProcess"
@run
@collect_objects: ""

include engine.praat
