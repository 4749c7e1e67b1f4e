// Package runs inverts whole volumes into run folders, and checks them later.
//
// A finished folder holds a SEG-Y file for each output, session.json with every
// worked-out value, and run.json, the [Record]. Until then all of the work lies
// in its subfolder "unfinished", so no partial volume has a final name.
//
// The work is a fixed list of numbered blocks, and each block's bytes have fixed
// places in the volumes. So neither the threads, nor the shards, nor a stop and
// a fresh start can change a byte. A checkpoint says how many blocks are safely
// on the disk, and a run that finds one goes on from there.
package runs
