# Praat runs this at every start, so it only adds commands.

Add action command: "Sound", 0, "", 0, "", 0, "To Formant (TVQCP)...", "To Formant (burg)...", 1, "to_formant.praat"
Add action command: "Sound", 0, "", 0, "", 0, "To Formant (TVQCP, all settings)...", "To Formant (TVQCP)...", 1, "to_formant_advanced.praat"
Add action command: "Sound", 0, "", 0, "", 0, "To FormantPath (TVQCP)...", "To Formant (TVQCP, all settings)...", 1, "to_formant_path.praat"
Add action command: "Sound", 0, "", 0, "", 0, "To PointProcess (glottal closures)", "To PointProcess (periodic, cc)...", 1, "to_closures.praat"
Add action command: "Sound", 1, "", 0, "", 0, "Draw spectrogram with formants...", "Draw...", 1, "draw.praat"

Add action command: "LongSound", 0, "", 0, "", 0, "Analyse", "", 0, ""
Add action command: "LongSound", 0, "", 0, "", 0, "To Formant (TVQCP)...", "", 0, "to_formant.praat"
Add action command: "LongSound", 0, "", 0, "", 0, "To Formant (TVQCP, all settings)...", "", 0, "to_formant_advanced.praat"
Add action command: "Sound", 1, "PointProcess", 1, "", 0, "To Formant (TVQCP, own closures)...", "", 0, "to_formant_from_closures.praat"

Add action command: "Sound", 1, "TextGrid", 1, "", 0, "Formants (TVQCP)", "", 0, ""
Add action command: "Sound", 1, "TextGrid", 1, "", 0, "To Table (vowels)...", "", 0, "to_table.praat"
Add action command: "Sound", 1, "TextGrid", 1, "", 0, "To TextGrid (formant tiers)...", "", 0, "to_textgrid.praat"
Add action command: "LongSound", 1, "TextGrid", 1, "", 0, "To Table (vowels)...", "", 0, "to_table.praat"
Add action command: "LongSound", 1, "TextGrid", 1, "", 0, "To TextGrid (formant tiers)...", "", 0, "to_textgrid.praat"
Add action command: "Formant", 1, "TextGrid", 1, "", 0, "To Table (vowels)...", "", 0, "to_table.praat"
Add action command: "Formant", 1, "TextGrid", 1, "", 0, "To TextGrid (formant tiers)...", "", 0, "to_textgrid.praat"
Add action command: "FormantPath", 1, "TextGrid", 1, "", 0, "To Table (vowels)...", "", 0, "to_table.praat"
Add action command: "FormantPath", 1, "TextGrid", 1, "", 0, "To TextGrid (formant tiers)...", "", 0, "to_textgrid.praat"

Add action command: "Formant", 2, "", 0, "", 0, "Compare...", "", 0, "compare.praat"
Add action command: "Formant", 1, "", 0, "", 0, "Save as track file...", "", 0, "save_track.praat"
Add action command: "FormantPath", 1, "", 0, "", 0, "Save as track file...", "", 0, "save_track.praat"

Add menu command: "Objects", "Open", "Read Formant from track file...", "", 0, "read_track.praat"
Add menu command: "Objects", "New", "Measure folder (TVQCP)...", "", 0, "measure_folder.praat"
Add menu command: "Objects", "Help", "TVQCP manual", "", 0, "manual.praat"
Add menu command: "Objects", "Help", "Check TVQCP installation", "", 0, "check.praat"

formant_menu$ = if praatVersion < 6215 then "Formant" else "Formants" fi
Add menu command: "SoundEditor", formant_menu$, "TVQCP formant listing", "", 0, "listing.praat"
# A TextGrid that is open without a sound has no menu of formants.
Add menu command: "TextGridEditor", "Edit", "TVQCP formant listing", "", 0, "listing.praat"
