// Package manual holds the tests of the README and docs/: that their reference
// tables are what the code describes, that their links lead somewhere, and
// that their commands run.
//
// To rewrite the tables after a change:
//
//	go test ./internal/testing/manual -update
package manual
