// Screenshot turns a captured terminal screen into a PNG:
//
//	tmux capture-pane -e -N -p | go run ./internal/cmd/screenshot [-light] > screen.png
package main

import (
	"flag"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"os"
	"strings"

	uv "github.com/charmbracelet/ultraviolet"
	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/gofont/gomonobold"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// The size of a cell and of the margin, in pixels.
const cellWidth, cellHeight, margin = 10, 20, 10

func main() {
	light := flag.Bool("light", false, "dark text on a light background")
	flag.Parse()
	if err := run(os.Stdout, os.Stdin, *light); err != nil {
		fmt.Fprintln(os.Stderr, "screenshot:", err)
		os.Exit(1)
	}
}

func run(out io.Writer, in io.Reader, light bool) error {
	captured, err := io.ReadAll(in)
	if err != nil {
		return err
	}
	p := painter{ink: color.RGBA{0xe4, 0xe4, 0xe4, 255}, paper: color.RGBA{0x14, 0x16, 0x1a, 255}}
	if light {
		p.ink, p.paper = color.RGBA{0x1c, 0x1c, 0x1c, 255}, color.White
	}
	if p.regular, err = face(gomono.TTF); err != nil {
		return err
	}
	if p.bold, err = face(gomonobold.TTF); err != nil {
		return err
	}
	content := uv.NewStyledString(strings.TrimSuffix(string(captured), "\n"))
	screen := uv.NewScreenBuffer(content.Bounds().Dx(), content.Bounds().Dy())
	content.Draw(screen, screen.Bounds())
	return png.Encode(out, p.paint(screen))
}

func face(ttf []byte) (font.Face, error) {
	parsed, err := opentype.Parse(ttf)
	if err != nil {
		return nil, err
	}
	return opentype.NewFace(parsed, &opentype.FaceOptions{Size: cellWidth / 0.6, DPI: 72})
}

type painter struct {
	ink, paper    color.Color
	regular, bold font.Face
}

func (p painter) paint(screen uv.ScreenBuffer) image.Image {
	picture := image.NewRGBA(image.Rect(0, 0, screen.Width()*cellWidth+2*margin, screen.Height()*cellHeight+2*margin))
	fill(picture, picture.Bounds(), p.paper)
	for y := range screen.Height() {
		for x := range screen.Width() {
			if cell := screen.CellAt(x, y); cell != nil && cell.Content != "" {
				corner := image.Pt(margin+x*cellWidth, margin+y*cellHeight)
				p.cell(picture, image.Rect(0, 0, cell.Width*cellWidth, cellHeight).Add(corner), cell)
			}
		}
	}
	return picture
}

func (p painter) cell(picture draw.Image, box image.Rectangle, cell *uv.Cell) {
	ink, paper, face := p.ink, p.paper, p.regular
	if cell.Style.Fg != nil {
		ink = cell.Style.Fg
	}
	if cell.Style.Bg != nil {
		paper = cell.Style.Bg
	}
	if cell.Style.Attrs&uv.AttrReverse != 0 {
		ink, paper = paper, ink
	}
	if cell.Style.Attrs&uv.AttrBold != 0 {
		face = p.bold
	}
	fill(picture, box, paper)
	if parts := shape([]rune(cell.Content)[0]); parts != nil {
		for _, part := range parts {
			fill(picture, part.Add(box.Min), ink)
		}
		return
	}
	pen := font.Drawer{Dst: picture, Src: image.NewUniform(ink), Face: face, Dot: fixed.P(box.Min.X, box.Max.Y-cellHeight/4)}
	pen.DrawString(cell.Content)
}

func fill(picture draw.Image, r image.Rectangle, c color.Color) {
	draw.Draw(picture, r, image.NewUniform(c), image.Point{}, draw.Src)
}
