// Packaging writes the files that go beside the binary in a release: the man
// pages, shell completions and the session's JSON Schema. Its argument is the
// folder that becomes /usr/share.
package main

import (
	"errors"
	"log"
	"os"
	"path/filepath"

	"github.com/spf13/cobra/doc"

	"invertty/internal/cli"
	"invertty/internal/version"
	"invertty/sessions"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: packaging DIR")
	}
	if err := write(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func write(share string) error {
	root := cli.Root()
	root.DisableAutoGenTag = true
	in := func(dir string, write func(dir string) error) error {
		dir = filepath.Join(share, dir)
		if err := os.MkdirAll(dir, 0o755); err != nil {
			return err
		}
		return write(dir)
	}
	return errors.Join(
		in("man/man1", func(dir string) error {
			return doc.GenManTree(root, &doc.GenManHeader{Section: "1", Source: "invertty " + version.Number, Manual: "invertty"}, dir)
		}),
		in("bash-completion/completions", func(dir string) error { return root.GenBashCompletionFileV2(dir+"/invertty", true) }),
		in("zsh/vendor-completions", func(dir string) error { return root.GenZshCompletionFile(dir + "/_invertty") }),
		in("fish/vendor_completions.d", func(dir string) error { return root.GenFishCompletionFile(dir+"/invertty.fish", true) }),
		in("invertty", func(dir string) error { return os.WriteFile(dir+"/session.schema.json", sessions.Schema(), 0o644) }),
	)
}
