package cli

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"invertty/internal/text"
	"invertty/sessions"
	"invertty/sessions/runs"
)

func submitCommand() *cobra.Command {
	var (
		request request
		job     runs.Submission
		dryRun  bool
	)
	cmd := &cobra.Command{
		Use:   "submit SESSION.json [-- SBATCH-OPTION...]",
		Short: "Run a session on a Slurm cluster",
		Long: `Prepare the session here, then submit a Slurm job array with a task for each
shard, and a merge job that starts when they have all succeeded. What follows
"--" goes to sbatch for both jobs.

Every node must see this program, the inputs and the run folder at the same
paths. The jobs' output goes to DIR/logs. Submitting again does only the shards
that are missing, and each goes on from where it stopped.`,
		Example: `  invertty submit survey.json --shards 16 --threads 8 -- --partition=big --time=2:00:00
  invertty submit survey.json --dry-run`,
		Args: func(cmd *cobra.Command, args []string) error {
			if dash := cmd.ArgsLenAtDash(); dash >= 0 {
				args, job.Sbatch = args[:dash], args[dash:]
			}
			return cobra.ExactArgs(1)(cmd, args)
		},
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if _, err := runs.ParseShard(fmt.Sprint("1/", job.Shards)); err != nil && cmd.Flags().Changed("shards") {
				return usageErrorf("--shards: %w", err)
			} else if job.Threads < 0 {
				return usageErrorf("--threads: expected 1 or more, and found %d", job.Threads)
			}
			var s *sessions.Session
			if s, job.Dir, err = request.load(args[:1]); err != nil {
				return err
			}
			if job.Program, err = os.Executable(); err != nil {
				return err
			}
			if job.Force = request.force; !dryRun {
				return submit(cmd, s, job)
			}
			scripts, err := job.DryRun(cmd.Context(), s)
			if err == nil {
				_, err = fmt.Fprint(cmd.OutOrStdout(), text.SafeLines(scripts))
			}
			return err
		},
	}
	request.addTo(cmd)
	cmd.Flags().IntVar(&job.Shards, "shards", 0, "split the run `N` ways (default: as before, or 8)")
	cmd.Flags().IntVar(&job.Threads, "threads", 0, "ask for `N` processors for each shard (default: Slurm's)")
	cmd.Flags().BoolVar(&dryRun, "dry-run", false, "print the scripts and sbatch commands, and write nothing")
	return cmd
}

func submit(cmd *cobra.Command, s *sessions.Session, job runs.Submission) error {
	display := newProgressDisplay(cmd.ErrOrStderr())
	job.Options = display.follow(job.Options)
	jobs, err := job.Submit(cmd.Context(), s)
	display.clear()
	if err != nil || jobs.Merge == "" {
		return err
	}
	if status, err := runs.ReadStatus(cmd.Context(), job.Dir); err == nil && status.Record != nil {
		printWarnings(cmd.ErrOrStderr(), status.Record.Warnings)
	}
	what := "job " + jobs.Merge + " to merge the shards, which are all done"
	if jobs.Array != "" {
		what = fmt.Sprintf("job %s for %d shards, and job %s to merge them", jobs.Array, len(jobs.Shards), jobs.Merge)
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "submitted %s; follow it with `invertty status %s`\n", what, text.Safe(text.Shell(job.Dir)))
	return err
}
