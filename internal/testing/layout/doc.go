// Package layout holds the tests of the repository's own shape: which way
// imports go, and which exported names have been promised.
package layout
