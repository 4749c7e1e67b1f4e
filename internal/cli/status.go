package cli

import (
	"bytes"
	"fmt"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"invertty/internal/text"
	"invertty/sessions/runs"
)

func statusCommand() *cobra.Command {
	var detail detail
	var cancel bool
	cmd := &cobra.Command{
		Use:   "status [DIR]",
		Short: "Show how far a run has come, or list your runs",
		Long: `Show whether the run in a folder is queued, running, stopped, failed or finished,
with its rate and time left, each of its shards, and its Slurm jobs. It works from
any machine that sees the folder. With no folder, list your runs, the latest first.`,
		Example: "  invertty status\n  invertty status survey-run\n  invertty status survey-run --cancel",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case len(args) == 0 && cancel:
				return usageErrorf("--cancel needs the run's folder")
			case len(args) == 0:
				return printRunList(cmd, detail.json)
			case cancel:
				if err := runs.Cancel(cmd.Context(), args[0]); err != nil {
					return err
				}
			}
			return printStatusOf(cmd, args[0], detail)
		},
	}
	detail.addTo(cmd)
	cmd.Flags().BoolVar(&detail.json, "json", false, "print JSON")
	cmd.Flags().BoolVar(&cancel, "cancel", false, "stop the run and its Slurm jobs first; it can be resumed")
	return cmd
}

func printRunList(cmd *cobra.Command, asJSON bool) error {
	list := runs.List(cmd.Context())
	if asJSON {
		return printJSON(cmd.OutOrStdout(), append([]*runs.Status{}, list...))
	}
	table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	for _, s := range list {
		method := "-"
		if s.Record != nil {
			method = s.Record.Method
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", s.Updated.Format(time.DateTime), describeState(s.State, s.Progress), text.Safe(method), text.Safe(s.Dir))
	}
	if len(list) == 0 {
		fmt.Fprintln(table, "no runs yet")
	}
	return table.Flush()
}

func describeState(state runs.State, p runs.Progress) string {
	switch {
	case state == runs.Running:
		return "running: " + text.Safe(p.String())
	case state == runs.Finished || p.Done == 0:
		return string(state)
	}
	return fmt.Sprintf("%s at %d%%", state, int(100*p.Fraction()))
}

func printStatusOf(cmd *cobra.Command, dir string, d detail) error {
	s, err := runs.ReadStatus(cmd.Context(), dir)
	if err != nil {
		return err
	} else if d.json {
		return printJSON(cmd.OutOrStdout(), s)
	}
	var out bytes.Buffer
	fmt.Fprintf(&out, "%s: %s", text.Safe(dir), describeState(s.State, s.Progress))
	if s.PID != 0 {
		fmt.Fprintf(&out, " (process %d on %s)", s.PID, text.Safe(s.Host))
	}
	fmt.Fprintln(&out)
	if len(s.Jobs) > 0 {
		fmt.Fprintln(&out, "  Slurm jobs:", text.Safe(strings.Join(s.Jobs, ", ")))
	}
	done := 0
	for i, shard := range s.Shards {
		fmt.Fprintf(&out, "  shard %d/%d: %s", i+1, len(s.Shards), describeShard(shard))
		if fmt.Fprintln(&out); shard.State == runs.Finished {
			done++
		}
	}
	if s.Error != "" {
		fmt.Fprintln(&out, text.SafeLines(s.Error))
	}
	switch {
	case s.State == runs.Finished:
		fmt.Fprintf(&out, "\n%s", describeRun(dir, s.Record, d.verbose, 0))
		defer printWarnings(cmd.ErrOrStderr(), s.Record.Warnings)
	case s.State == runs.Running || s.State == runs.Queued:
	case done > 0 && done == len(s.Shards):
		fmt.Fprintf(&out, "Every shard is done: run `invertty merge %s`.\n", text.Safe(text.Shell(dir)))
	case len(s.Shards) > 0:
		fmt.Fprintf(&out, "%d of %d shards are done. Run the others, or submit again, which does only those.\n", done, len(s.Shards))
	case s.Record != nil:
		fmt.Fprintln(&out, "The command that began it goes on from here.")
	}
	_, err = out.WriteTo(cmd.OutOrStdout())
	return err
}

func describeShard(s runs.ShardStatus) string {
	switch {
	case s.State == runs.Stopped && s.Host == "":
		return "missing"
	case s.State == runs.Running:
		return describeState(s.State, s.Progress) + " on " + text.Safe(s.Host)
	}
	return describeState(s.State, s.Progress)
}
