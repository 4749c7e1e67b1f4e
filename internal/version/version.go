// Package version names this build of the program.
package version

import "runtime/debug"

// Number is the release. The release script reads it from here.
const Number = "1.0.0"

// String returns the release and, where the build knows it, the commit.
func String() string {
	commit, modified := "", ""
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			switch {
			case setting.Key == "vcs.revision":
				commit = setting.Value[:min(12, len(setting.Value))]
			case setting.Key == "vcs.modified" && setting.Value == "true":
				modified = ", modified"
			}
		}
	}
	if commit == "" {
		return Number
	}
	return Number + " (commit " + commit + modified + ")"
}
