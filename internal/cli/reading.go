package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"invertty/sessions"
)

// keyFlags are flags that each set one key of a session. They take their help
// and their checks from the session's own description.
type keyFlags struct {
	cmd    *cobra.Command
	prefix string
	keys   []string
}

// flagName turns "interval_ms" into "interval-ms" and "bytes.x" into "x-byte".
func flagName(key string) string {
	if field, ok := strings.CutPrefix(key, "bytes."); ok {
		return field + "-byte"
	}
	return strings.ReplaceAll(key, "_", "-")
}

func addKeyFlags(cmd *cobra.Command, prefix, subject string, keys ...string) keyFlags {
	for _, key := range keys {
		field, _ := sessions.New("").Field(prefix + key)
		help := subject + ": " + strings.ToLower(field.Help[:1]) + field.Help[1:]
		switch field.Kind {
		case sessions.KindSwitch:
			cmd.Flags().Bool(flagName(key), false, help)
		case sessions.KindChoice:
			cmd.Flags().String(flagName(key), "", help+": "+strings.Join(field.Choices, ", "))
		case sessions.KindInteger:
			cmd.Flags().Int(flagName(key), 0, help)
		case sessions.KindNumber:
			cmd.Flags().Float64(flagName(key), 0, help)
		default:
			cmd.Flags().String(flagName(key), "", help)
		}
	}
	return keyFlags{cmd, prefix, keys}
}

// apply returns s with the flags that were given.
func (f keyFlags) apply(s *sessions.Session) (*sessions.Session, error) {
	for _, key := range f.keys {
		if flag := f.cmd.Flags().Lookup(flagName(key)); flag.Changed {
			var err error
			if s, err = s.Set(f.prefix+key, flag.Value.String()); err != nil {
				return nil, usageErrorf("--%s: %s", flag.Name, strings.TrimPrefix(err.Error(), f.prefix+key+": "))
			}
		}
	}
	return s, nil
}

// readingFlags gives a command the flags that overrule a SEG-Y file's headers,
// and returns the function that collects them.
func readingFlags(cmd *cobra.Command) func() (sessions.Reading, error) {
	flags := addKeyFlags(cmd, "seismic.0.", "SEG-Y", "bytes.inline", "bytes.crossline", "bytes.cdp", "bytes.offset", "bytes.x", "bytes.y",
		"interval_ms", "start_ms", "format", "byte_order", "truncated")
	return func() (sessions.Reading, error) {
		s, err := flags.apply(&sessions.Session{Version: sessions.Version, Seismic: []sessions.Seismic{{Path: "-"}}})
		if err != nil {
			return sessions.Reading{}, err
		}
		return s.Seismic[0].Reading, nil
	}
}

// tableFlags is readingFlags for tables.
func tableFlags(cmd *cobra.Command) func() (sessions.Table, error) {
	flags := addKeyFlags(cmd, "wells.0.tops.", "table", "well", "depth_unit", "time_unit", "one_way", "decimal")
	columns := cmd.Flags().StringSlice("columns", nil, "table: which column holds what, as `ROLE=COLUMN`: md=1,time=TWT")
	return func() (sessions.Table, error) {
		s, err := flags.apply(&sessions.Session{Version: sessions.Version, Wells: []sessions.Well{{Logs: "-", Tops: sessions.Table{Path: "-"}}}})
		if err != nil {
			return sessions.Table{}, err
		}
		for _, pair := range *columns {
			role, column, _ := strings.Cut(pair, "=")
			if s, err = s.Set(flags.prefix+"columns."+role, column); err != nil {
				return sessions.Table{}, usageErrorf("--columns: %s", strings.TrimPrefix(err.Error(), flags.prefix+"columns."))
			}
		}
		return s.Wells[0].Tops, nil
	}
}
