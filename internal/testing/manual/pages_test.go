package manual

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"invertty/internal/cli"
	"invertty/sessions"
)

// TestMain lets the test binary stand in for the program, under its name.
func TestMain(m *testing.M) {
	if filepath.Base(os.Args[0]) == "invertty" {
		os.Exit(cli.Main(os.Args[1:], os.Stdout, os.Stderr))
	}
	os.Exit(m.Run())
}

// pages returns the text of the README and of each page of docs/, by path.
func pages(t *testing.T) map[string]string {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	texts := map[string]string{}
	for _, path := range append(paths, filepath.Join(root, "README.md")) {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[path] = string(content)
	}
	return texts
}

// fenced returns the code blocks of a page that are marked with a language.
func fenced(page, language string) []string {
	var blocks []string
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(page, -1) {
		blocks = append(blocks, match[1])
	}
	return blocks
}

func TestLinksLeadSomewhere(t *testing.T) {
	all := pages(t)
	for path, page := range all {
		for _, link := range regexp.MustCompile(`\]\(([^)#:\s]+)[#)]`).FindAllStringSubmatch(page, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), link[1])); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
		if name := filepath.Base(path); name != "README.md" && !strings.Contains(all[filepath.Join(root, "README.md")], "docs/"+name) {
			t.Errorf("the README does not list %s", name)
		}
	}
}

func TestSessionsInPagesParse(t *testing.T) {
	for path, page := range pages(t) {
		for _, block := range fenced(page, "json") {
			if strings.HasPrefix(strings.TrimSpace(block), `"`) {
				block = "{" + block + "}" // some keys of a session
			}
			if _, err := sessions.Parse(block, "."); err != nil {
				t.Errorf("%s: %v in\n%s", path, err, block)
			}
		}
	}
}

// TestCommandsRun runs each page's "sh" blocks in order, in an empty folder.
// Commands that need a terminal, a cluster, the checkout or the user's own
// files stand in "console" blocks.
func TestCommandsRun(t *testing.T) {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	bin := t.TempDir()
	if err := os.Symlink(self, filepath.Join(bin, "invertty")); err != nil {
		t.Fatal(err)
	}
	for path, page := range pages(t) {
		script := strings.Join(fenced(page, "sh"), "")
		if script == "" {
			continue
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			home := t.TempDir()
			shell := exec.Command("bash", "-euxo", "pipefail", "-c", script)
			shell.Dir = t.TempDir()
			shell.Env = []string{"PATH=" + bin + ":" + os.Getenv("PATH"), "HOME=" + home, "LANG=C.UTF-8"}
			if output, err := shell.CombinedOutput(); err != nil {
				t.Errorf("%v:\n%s", err, output[max(0, len(output)-3000):])
			}
		})
	}
}
