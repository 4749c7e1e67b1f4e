// Invertty turns seismic and well logs into acoustic and elastic impedance, in
// a terminal.
package main

import (
	"os"

	"invertty/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:], os.Stdout, os.Stderr)) }
