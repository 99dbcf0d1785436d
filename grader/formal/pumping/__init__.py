"""The pumping lemmas, as a game: one side gives a word and how to pump it, and the other splits the word.

amounts    arithmetic in the pumping length, such as p + p!
arguments  a word in terms of p, and the counts to pump by
splits     the splits that each lemma allows
scale      how large p must be before a language shows its true nature
game       plays every split against an argument
search     finds an argument for a language
repairs    finds the fewest corrections to an argument
"""
