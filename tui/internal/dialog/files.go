package dialog

import (
	"os"
	"path/filepath"
	"strings"

	tea "charm.land/bubbletea/v2"
	"github.com/dustin/go-humanize"

	"invertty/internal/cells"
)

// A Picker walks through folders to a file.
type Picker struct {
	title, dir string
	choose     func(path string)
	list       *List
	walked     bool // the last choice was a folder
}

// Pick returns a picker that starts in dir, and gives choose an absolute path.
// A path may also be typed or pasted.
func Pick(title, dir string, choose func(path string)) *Picker {
	p := &Picker{title: title, choose: choose}
	p.enter(dir)
	return p
}

func (p *Picker) enter(dir string) {
	p.dir, _ = filepath.Abs(dir)
	p.walked = true
	entries, err := os.ReadDir(p.dir)
	question := p.dir
	if err != nil {
		question = err.Error()
	}
	var files []Item
	folders := []Item{{Label: "../", Do: func() { p.enter(filepath.Dir(p.dir)) }}}
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), ".") {
			continue
		}
		path := filepath.Join(p.dir, entry.Name())
		switch info, err := os.Stat(path); {
		case err != nil:
		case info.IsDir():
			folders = append(folders, Item{Label: entry.Name() + "/", Do: func() { p.enter(path) }})
		case info.Mode().IsRegular():
			files = append(files, Item{entry.Name(), humanize.Bytes(uint64(info.Size())), func() { p.choose(path) }})
		}
	}
	p.list = Choose(p.title, question, append(folders, files...)...)
}

// Update implements Dialog.
func (p *Picker) Update(msg tea.Msg) bool {
	p.walked = false
	key, _ := msg.(tea.KeyPressMsg)
	typed := p.list.search.Value()
	if key.Code == tea.KeyBackspace && typed == "" {
		p.enter(filepath.Dir(p.dir))
		return true
	}
	if key.Code == tea.KeyEnter && strings.Contains(typed, "/") {
		path := Expand(typed, p.dir)
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			p.enter(path)
			return true
		} else if err == nil {
			p.choose(path)
			return false
		}
	}
	return p.list.Update(msg) || p.walked
}

// Draw implements Dialog.
func (p *Picker) Draw(screen cells.Canvas) { p.list.Draw(screen) }

// Expand returns a typed path as a shell in dir would take it.
func Expand(typed, dir string) string {
	typed = strings.TrimSpace(typed)
	if rest, ok := strings.CutPrefix(typed, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	if filepath.IsAbs(typed) {
		return typed
	}
	return filepath.Join(dir, typed)
}
