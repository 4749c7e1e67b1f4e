package cli

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/google/renameio/v2"
)

// writeOut writes the file that a flag names, whole or not at all. It replaces
// another only with force, and never one of the inputs.
func writeOut(path string, force bool, inputs []string, fill func(io.Writer) error) error {
	if err := checkOut(path, force, inputs); err != nil {
		return err
	}
	file, err := renameio.NewPendingFile(path, renameio.WithTempDir(filepath.Dir(path)), renameio.WithPermissions(0o666))
	if err != nil {
		return fmt.Errorf("%s cannot be written: %w", path, err)
	}
	defer file.Cleanup()
	buffer := bufio.NewWriter(file)
	if err := fill(buffer); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	if err := buffer.Flush(); err != nil {
		return err
	}
	return file.CloseAtomicallyReplace()
}

func checkOut(path string, force bool, inputs []string) error {
	existing, err := os.Stat(path)
	if err != nil {
		return nil
	}
	for _, name := range inputs {
		if input, err := os.Stat(name); err == nil && os.SameFile(existing, input) {
			return fmt.Errorf("%s is an input, and is never written to: choose another name", path)
		}
	}
	if !existing.Mode().IsRegular() {
		return fmt.Errorf("%s is not a file: choose another name", path)
	}
	if !force {
		return fmt.Errorf("%s is there already: choose another name, or replace it with --force", path)
	}
	return nil
}

// startsWith reports whether path is an ordinary file that begins with a mark.
func startsWith(path, mark string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	head := make([]byte, len(mark))
	_, err = io.ReadFull(file, head)
	return err == nil && string(head) == mark
}
