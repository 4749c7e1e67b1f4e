package report

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"image"
	"io"
	"regexp"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"invertty/internal/figure"
	"invertty/internal/text"
)

// Opening is how every page begins, by which an earlier one is known.
const Opening = "<!DOCTYPE html>\n<html lang=\"en\" data-made-by=\"invertty report\">"

//go:embed page.html
var pageSource string

var layout = sync.OnceValue(func() *template.Template {
	functions := template.FuncMap{"safe": text.Safe, "safeLines": text.SafeLines, "isHash": regexp.MustCompile(`^[0-9a-f]{64}$`).MatchString}
	return template.Must(template.New("page").Funcs(functions).Parse(pageSource))
})

// A page is all that the template shows. Its text is plain: the template escapes it.
type page struct {
	Title, Subtitle string
	// Gaps say what the page lacks, and why.
	Gaps              []string
	Cards             []card
	Summary, Warnings []string
	Chapters          []chapter
	Session           string

	drawing errgroup.Group
}

// A card is one headline figure.
type card struct {
	Label, Value, Detail string
	Poor                 bool
}

type chapter struct {
	Title  string
	Blocks []block
}

// A block shows those of its parts that it has, in this order.
type block struct {
	Heading, Text string
	List          []string
	Tables        []table // side by side, where there is room
	Pictures      []*picture
}

type table struct {
	Title   string
	Columns []string
	Rows    [][]string
}

type picture struct {
	Title, Caption string
	Across         int // how many such fill a row
	Size           image.Point
	Source         template.URL
}

// pageWidth is that of a row of pictures, in pixels.
const pageWidth = 1650

func newPage() *page {
	p := new(page)
	p.drawing.SetLimit(min(4, runtime.GOMAXPROCS(0)))
	return p
}

func (p *page) add(title string, blocks ...block) {
	if len(blocks) > 0 {
		p.Chapters = append(p.Chapters, chapter{title, blocks})
	}
}

func (p *page) gapf(format string, args ...any) {
	p.Gaps = append(p.Gaps, fmt.Sprintf(format, args...))
}

// draw starts to draw a picture of a height in pixels, of which so many go across the page.
func (p *page) draw(f figure.Figure, across, height int, caption string) *picture {
	drawn := &picture{Title: f.Title, Caption: caption, Across: across, Size: image.Pt(pageWidth/across, height)}
	p.drawing.Go(func() error {
		var file bytes.Buffer
		err := WritePNG(&file, f, drawn.Size)
		drawn.Source = template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(file.Bytes()))
		return err
	})
	return drawn
}

func (p *page) write(w io.Writer) error {
	if err := p.drawing.Wait(); err != nil {
		return err
	}
	return layout().Execute(w, p)
}
