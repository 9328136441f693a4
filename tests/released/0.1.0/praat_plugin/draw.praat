form Draw spectrogram with formants (TVQCP)
    real left_Time_range_(s) 0
    real right_Time_range_(s) 0 (= all)
    positive Maximum_frequency_(Hz) 5500
    real Maximum_formant_(Hz) 0 (= find it)
    boolean Garnish 1
endform

@begin: "to_voiced_formant"
@put_number: "maximum_formant", maximum_formant
@add_one: "Sound"
start = Get start time
finish = Get end time
if finish - start < 0.03 or maximum_frequency < 500
    @fail: "there is too little to draw; give a sound of 30 ms or more, and 500 Hz or more."
endif
@run
@collect_objects: ""
formant = selected ("Formant")

@restore_selection
spectrogram = noprogress To Spectrogram: 0.005, maximum_frequency, 0.002, 20, "Gaussian"
Paint: left_Time_range, right_Time_range, 0, maximum_frequency, 100, "yes", 50, 6, 0, garnish
selectObject: formant
Red
Speckle: left_Time_range, right_Time_range, maximum_frequency, 50, "no"
Black
removeObject: spectrogram, formant
@restore_selection

include engine.praat
