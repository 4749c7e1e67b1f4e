// Package segy reads and writes SEG-Y, revisions 0 to 2.1, and reads Seismic
// Unix files.
//
// [Open] looks at the file's headers and at a few hundred of its traces, so it
// costs the same whatever the file's size, unless the traces differ in length.
// It trusts no field that the file's size or contents contradict: what it works
// out is in [File.Notes], and what it cannot is an error that names the setting
// in [Options] that settles it.
// [File.Index] then visits every trace header to find the bins.
//
// A record is one trace as it lies in the file, headers and samples, with
// zeros after one that is shorter than the rest. Records are read in runs and
// decoded in the caller's buffers, from any number of goroutines. An [Encoder]
// makes records that can be written in any order; a [Writer] streams them.
//
// Bytes are numbered from 1, as in the standard. Traces are numbered from 0,
// except in messages.
package segy
