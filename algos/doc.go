// Package algos is the contract between an inversion method and the rest of
// the program: how a method describes itself, what it is given, and what it
// returns. Its subpackages hold the mathematics, one subject each, and know
// nothing of files, terminals or JSON.
//
// A method is used in three steps. Tune works out the parameters that the user
// left out, Plan does the work that all traces share, and the plan's workers
// invert blocks of traces. A preview, the QC at a well and a whole volume all
// take these same steps.
package algos
