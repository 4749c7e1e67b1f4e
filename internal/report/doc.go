// Package report draws figures as PNG pictures, and gathers the pictures and
// the figures of merit of a finished run into one HTML page.
package report
