package tui

import (
	"path/filepath"
	"testing"

	"invertty/internal/cells"
	"invertty/sessions/examples"
	"invertty/tui/internal/story"
)

// alone gives a test an empty working folder, and a state and a cache of its own.
func alone(t testing.TB) {
	t.Setenv("XDG_STATE_HOME", t.TempDir())
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	t.Chdir(t.TempDir())
}

// writeExample writes an example into the working folder of a test that is
// alone, and returns the session's path.
func writeExample(t testing.TB, name string) string {
	t.Helper()
	alone(t)
	example, err := examples.Named(name)
	if err != nil {
		t.Fatal(err)
	}
	path, err := example.Write(".")
	if err != nil {
		t.Fatal(err)
	}
	return filepath.Base(path)
}

// open starts a workbench on some files. It has no program to start runs with.
func open(t testing.TB, paths ...string) *story.Story {
	t.Helper()
	return story.Start(t, Options{Paths: paths, Theme: cells.Theme{Depth: cells.TrueColour}}, views()...)
}

// openExample starts a workbench on wedge, gas-sand or channel.
func openExample(t testing.TB, name string) *story.Story {
	t.Helper()
	return open(t, writeExample(t, name))
}
