package dialog

import (
	"image"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"invertty/internal/cells"
	"invertty/internal/figure"
)

// An Item is one choice of a list.
type Item struct {
	Label, Detail string
	Do            func()
}

// A List offers items, narrowed by what is typed.
type List struct {
	title, question string
	items, shown    []Item
	search          line
	selected, top   int
	area            image.Rectangle
}

// Choose returns a list under a question, which may be empty.
func Choose(title, question string, items ...Item) *List {
	return &List{title: title, question: question, items: items, shown: items, search: newLine("")}
}

// At starts the list on the item with that label.
func (l *List) At(label string) *List {
	l.selected = max(0, slices.IndexFunc(l.shown, func(item Item) bool { return item.Label == label }))
	return l
}

// Update implements Dialog.
func (l *List) Update(msg tea.Msg) bool {
	if by, ok := motion(msg, l.area.Dy()); ok {
		l.selected = max(0, min(l.selected+by, len(l.shown)-1))
		return true
	}
	key, _ := msg.(tea.KeyPressMsg)
	row := clicked(msg, l.area)
	if row >= 0 && l.top+row < len(l.shown) {
		l.selected = l.top + row
	} else if key.Code != tea.KeyEnter || len(l.shown) == 0 {
		before := l.search.Value()
		if l.search.update(msg); l.search.Value() != before {
			l.shown, l.selected = matching(l.items, l.search.Value()), 0
		}
		return true
	}
	if do := l.shown[l.selected].Do; do != nil {
		do()
	}
	return false
}

// matching returns the items that hold every word, best first: those whose
// label is the search, then starts with it, then holds it.
func matching(items []Item, search string) []Item {
	search = strings.ToLower(search)
	rank := func(item Item) int {
		label := strings.ToLower(item.Label)
		return slices.Index([]bool{label == search, strings.HasPrefix(label, search), strings.Contains(label, search), true}, true)
	}
	found := slices.DeleteFunc(slices.Clone(items), func(item Item) bool {
		all := strings.ToLower(item.Label + " " + item.Detail)
		return slices.ContainsFunc(strings.Fields(search), func(word string) bool { return !strings.Contains(all, word) })
	})
	slices.SortStableFunc(found, func(a, b Item) int { return rank(a) - rank(b) })
	return found
}

// Draw implements Dialog.
func (l *List) Draw(screen cells.Canvas) {
	labels, details := 0, 0
	for _, item := range l.items[:min(len(l.items), 500)] {
		labels, details = max(labels, screen.Width(item.Label)), max(details, screen.Width(item.Detail))
	}
	width := min(max(labels+details+4, screen.Width(l.title)+2, min(screen.Width(l.question), 68), 42), 110, screen.W-4)
	var question []string
	if l.question != "" {
		question = screen.Wrap(l.question, width)
	}
	footer := 0 // rows for the selected item's detail, where details are cut short
	if labels+details+4 > width {
		footer = 2
	}
	c := open(screen, width, len(question)+1+min(max(1, len(l.items)), 24)+footer, l.title, "type to search  enter choose  esc cancel")
	for y, line := range question {
		c.Text(0, y, line, cells.Style{})
	}
	l.search.draw(c.Sub(0, len(question), c.W, 1), cells.Style{})
	_, c = c.SplitY(len(question) + 1)
	c, foot := c.SplitY(max(1, c.H-footer))
	if len(l.shown) > 0 {
		foot.Paragraph(0, strings.Join(strings.Fields(l.shown[l.selected].Detail), " "), c.Ink(figure.Blue))
	}
	l.area, l.top = c.Bounds(), max(0, min(l.top, l.selected), l.selected-max(1, c.H)+1)
	if len(l.shown) == 0 {
		c.Text(2, 0, "nothing matches", c.Ink(figure.Grey))
	}
	for y, item := range l.shown[l.top:min(len(l.shown), l.top+c.H)] {
		label, detail := cells.Style{}, c.Ink(figure.Grey)
		if l.top+y == l.selected {
			label, detail = c.Selected(), c.Selected()
			c.Sub(0, y, c.W, 1).Fill(' ', label)
			c.Set(0, y, '▸', label)
		}
		c.Text(max(labels+2, c.Text(2, y, item.Label, label))+2, y, item.Detail, detail)
	}
}
