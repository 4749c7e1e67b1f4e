package cli

import (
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
	width := 100
	if file, ok := to.(*os.File); ok {
		if columns, _, err := term.GetSize(int(file.Fd())); err == nil && columns > 0 {
			width = min(width, columns)
		}
	}
	return plot.Render(f, width, height, theme)
}
