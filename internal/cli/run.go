package cli

import (
	"cmp"
	"fmt"
	"os"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"invertty/internal/text"
	"invertty/sessions"
	"invertty/sessions/examples"
	"invertty/sessions/runs"
)

// exampleRun is the folder of the built-in example's run.
const exampleRun = "channel-run"

// A request is the session and folder that run and submit are given.
type request struct {
	edits edits
	out   string
	force bool
}

func (r *request) addTo(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&r.out, "out", "o", "", "the run folder `DIR` (default: SESSION-run, beside the session)")
	r.edits.addTo(cmd)
	cmd.Flags().BoolVar(&r.force, "force", false, "replace a different run in that folder, or do a finished one again")
}

// load returns the session that args name, or the built-in example, and its folder.
func (r *request) load(args []string) (*sessions.Session, string, error) {
	if len(args) > 0 {
		s, err := r.edits.load(args[0])
		return s, cmp.Or(r.out, runs.DefaultDir(args[0])), err
	}
	s, err := examples.Builtin()
	if err == nil {
		s, err = r.edits.apply(s)
	}
	return s, cmp.Or(r.out, exampleRun), err
}

// threads is the value of --threads.
type threads int

func (t *threads) addTo(cmd *cobra.Command) {
	cmd.Flags().IntVar((*int)(t), "threads", 0, "use `N` processors (default: those granted by affinity, cgroup and Slurm)")
}

// limit holds the whole process to the chosen number, hashing and all, and returns it.
func (t threads) limit(cmd *cobra.Command) (int, error) {
	const most = 4096
	n := int(t)
	if !cmd.Flags().Changed("threads") {
		n = runs.DefaultThreads()
	} else if n < 1 || n > most {
		return 0, usageErrorf("--threads: expected 1 to %d, and found %d", most, n)
	}
	runtime.GOMAXPROCS(min(n, runtime.NumCPU()))
	return n, nil
}

func runCommand() *cobra.Command {
	var (
		request request
		threads threads
		shard   string
		detail  detail
		detach  bool
	)
	cmd := &cobra.Command{
		Use:   "run [SESSION.json]",
		Short: "Invert the whole volume into a run folder",
		Long: `Invert the session's seismic, and print the QC. With no session, invert the
built-in example into ` + exampleRun + `. Routine notes are left out, and notes
that repeat for each well or stack are merged, with each number's range as a..b.

The folder gets a SEG-Y file for each output, session.json with every worked-out
value filled in, and run.json with the hashes, warnings and QC. A file has its
final name only once it is whole.

After Ctrl-C, a kill or a full disk, the same command goes on from where it
stopped, and ends with the same bytes. So does any number of threads or shards.`,
		Example: `  invertty run
  invertty run survey.json --set method.lateral=true --out smooth
  invertty run survey.json --detach
  invertty run survey.json --shard 2/8`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			o := runs.Options{Force: request.force}
			if cmd.Flags().Changed("shard") {
				if o.Shard, err = runs.ParseShard(shard); err != nil {
					return usageErrorf("--shard: %w", err)
				}
			}
			if o.Threads, err = threads.limit(cmd); err != nil {
				return err
			}
			var s *sessions.Session
			if s, o.Dir, err = request.load(args); err != nil {
				return err
			}
			if detach {
				return startRun(cmd, s, o)
			}
			return runHere(cmd, s, o, detail)
		},
	}
	request.addTo(cmd)
	threads.addTo(cmd)
	detail.addTo(cmd)
	cmd.Flags().BoolVar(&detail.json, "json", false, "print run.json in place of the QC")
	cmd.Flags().StringVar(&shard, "shard", "", "do only part `I/N` of the volume, counted from 1; merge joins the parts")
	cmd.Flags().BoolVar(&detach, "detach", false, "run in the background, outliving the terminal; status follows it")
	cmd.MarkFlagsMutuallyExclusive("json", "detach")
	return cmd
}

func runHere(cmd *cobra.Command, s *sessions.Session, o runs.Options, d detail) error {
	began, display := time.Now(), newProgressDisplay(cmd.ErrOrStderr())
	record, err := runs.Run(cmd.Context(), s, display.follow(o))
	display.clear()
	switch {
	case err != nil:
		return err
	case record == nil && d.json:
		return printStatusOf(cmd, o.Dir, d)
	case record == nil:
		_, err = fmt.Fprintf(cmd.OutOrStdout(), "shard %d/%d is done; once all are, run `invertty merge %s`\n", o.Shard.Number, o.Shard.Of, text.Safe(text.Shell(o.Dir)))
		return err
	}
	return printRun(cmd, o.Dir, record, d, time.Since(began))
}

func startRun(cmd *cobra.Command, s *sessions.Session, o runs.Options) error {
	program, err := os.Executable()
	if err == nil {
		err = runs.Start(cmd.Context(), program, s, o)
	}
	if err == nil {
		_, err = fmt.Fprintf(cmd.OutOrStdout(), "started; follow it with `invertty status %s`\n", text.Safe(text.Shell(o.Dir)))
	}
	return err
}
