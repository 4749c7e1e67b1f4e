package cli

import (
	"cmp"
	"image"
	"io"
	"os"

	"golang.org/x/term"

	"invertty/internal/cells"
	"invertty/internal/figure"
	"invertty/tui/plot"
)

// renderFigure draws a figure that goes among a command's text: 100 columns
// wide, or as wide as a narrower terminal.
func renderFigure(to io.Writer, theme cells.Theme, f figure.Figure, height int) string {
	const width = 100
	return plot.Render(f, min(width, cmp.Or(terminalSize(to).X, width)), height, theme)
}

// terminalSize returns the columns and rows of a terminal, or zero for anything else.
func terminalSize(to io.Writer) image.Point {
	if file, ok := to.(*os.File); ok {
		if columns, rows, err := term.GetSize(int(file.Fd())); err == nil && columns > 0 {
			return image.Pt(columns, rows)
		}
	}
	return image.Point{}
}
