package cli

import (
	"io"
	"os"

	"github.com/spf13/cobra"

	"invertty/internal/cells"
)

// A look holds the flags that override what is detected of the terminal.
type look struct {
	colours, background string
	ascii, unicode      bool
}

// themeFlags gives a command that draws its --color, --theme, --ascii and --unicode.
func themeFlags(cmd *cobra.Command) *look {
	l := new(look)
	cmd.Flags().StringVar(&l.colours, "color", "auto", "the terminal's `COLOURS`: auto, true, 256, 16 or none")
	cmd.Flags().StringVar(&l.background, "theme", "auto", "the terminal's `BACKGROUND`: auto, dark or light")
	cmd.Flags().BoolVar(&l.ascii, "ascii", false, "draw with ASCII characters alone")
	cmd.Flags().BoolVar(&l.unicode, "unicode", false, "draw with blocks and braille, whatever the locale says")
	cmd.MarkFlagsMutuallyExclusive("ascii", "unicode")
	return l
}

// theme returns what is detected of the output, with the flags applied.
func (l *look) theme(output io.Writer) (cells.Theme, error) {
	t := cells.Detect(output, os.Environ())
	depths := map[string]cells.Depth{"auto": t.Depth, "true": cells.TrueColour, "256": cells.Colours256, "16": cells.Colours16, "none": cells.NoColour}
	var known bool
	if t.Depth, known = depths[l.colours]; !known {
		return t, usageErrorf("--color %s: expected auto, true, 256, 16 or none", l.colours)
	}
	if t.Light, known = map[string]bool{"auto": t.Light, "dark": false, "light": true}[l.background]; !known {
		return t, usageErrorf("--theme %s: expected auto, dark or light", l.background)
	}
	if l.ascii {
		t.Glyphs = cells.ASCII
	} else if l.unicode {
		t.Glyphs = cells.Unicode
	}
	return t, nil
}
