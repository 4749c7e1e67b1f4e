package shell

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"invertty/internal/inspect"
	"invertty/model"
	"invertty/sessions"
	"invertty/sessions/prepare"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/dialog"
	"invertty/tui/internal/form"
)

// A step is what the user should do next.
type step struct {
	text   string
	blocks bool // nothing can be inverted until it is done
	do     func()
}

func (n step) line() string { return "Next, press n: " + n.text }

func (n step) action() bench.Action {
	return bench.Action{Do: n.do}.Unless(n.do == nil, "nothing is left to do")
}

// nextStep leads from bare files to a finished run: what the session lacks,
// then whatever stops it, then the tie, the result, saving and running.
func (s *Shell) nextStep() step {
	b := s.bench
	if s.opening != "" {
		return step{}
	}
	if len(b.Session.Seismic) == 0 {
		return step{"pick a SEG-Y file", true, s.askToAdd}
	}
	// Finding the needs reads every log again, so a session that works is spared it.
	prepared := b.Prepared()
	var needs bench.State[[]inspect.Need]
	if prepared.Value.Job == nil {
		needs = s.needs.Get(b, struct{}{}, func(_ context.Context, p *prepare.Project) ([]inspect.Need, error) {
			return inspect.Missing(p.Session()), nil
		})
	} else {
		s.needs.Forget()
	}
	if len(needs.Value) > 0 {
		need := needs.Value[0]
		if s.guiding && needs.Fresh() && b.Dialog == nil {
			s.askFor(need)
		}
		return step{fmt.Sprintf("give %s: %s", lastNames(need.Keys), need.Problem), true, func() { s.askFor(need) }}
	}
	s.guiding = s.guiding && needs.Busy
	goTo := func(view string) func() { return func() { b.View = view } }
	switch err := prepared.Value.Err; {
	case err != nil:
		return step{"mend " + err.Error(), true, func() { s.browse(s.keyOf(err)) }}
	case len(b.Session.Wells) == 0 && !s.visited[ResultsView] && b.Session.Background.Kind == "":
		return step{text: "add a well", do: s.askToAdd}
	case len(b.Session.Wells) > 0 && !s.visited[WellsView] && !s.visited[ResultsView]:
		return step{text: "tie", do: goTo(WellsView)}
	case !s.visited[ResultsView]:
		return step{text: "result", do: goTo(ResultsView)}
	case b.Unsaved() || b.Path == "":
		return step{text: "save", do: func() { s.save(nil) }}
	case b.RunDir == "":
		return step{text: "run", do: s.askToRun}
	case b.View != RunsView:
		return step{text: "runs", do: goTo(RunsView)}
	}
	return step{}
}

// keyOf returns the key of the session that an error is about, or "".
func (s *Shell) keyOf(err error) string {
	if fault, ok := errors.AsType[*sessions.KeyError](err); ok {
		return fault.Key
	}
	key, _, _ := strings.Cut(strings.Replace(err.Error(), " ", ":", 1), ":")
	if _, unknown := s.bench.Session.Field(key); unknown != nil {
		return ""
	}
	return key
}

// askFor asks for one need. Its answer leads straight to the next question.
func (s *Shell) askFor(need inspect.Need) {
	b, row := s.bench, form.Key(s.bench, need.Keys[0])
	title, kind := strings.Join(need.Keys, " and "), row.Field.Kind
	set := func(pairs ...string) error {
		err := b.Set(pairs...)
		s.guiding = err == nil
		return err
	}
	s.guiding = false
	switch {
	case len(need.Answers) > 0:
		var items []dialog.Item
		for _, answer := range need.Answers {
			items = append(items, dialog.Item{Label: answer, Do: func() { b.Fail(set(row.Key, answer)) }})
		}
		b.Dialog = dialog.Choose(title, need.Problem, items...)
	case kind == sessions.KindObject || kind == sessions.KindTable || kind == sessions.KindPath || kind == sessions.KindChoice:
		s.browse(row.Key)
	default:
		takes := "Takes " + row.Field.Expects()
		if len(need.Keys) > 1 {
			takes = "Type both, with a space between"
		}
		implied, along := s.impliedBy(need.Keys)
		if implied != "" {
			takes = "The whole line is at " + strings.Replace(implied, "=", " ", 1) + ", so type the " + along
		}
		help := fmt.Sprintf("Give %s. %s. For other keys beside these, type KEY=VALUE KEY=VALUE.", need.Problem, takes)
		b.Dialog = dialog.Ask(title, help, "", func(answer string) error {
			pairs := answerTo(need.Keys, answer)
			if pairs == nil && implied != "" {
				pairs = answerTo(need.Keys, implied+" "+along+"="+strings.TrimSpace(answer))
			}
			if pairs == nil {
				return fmt.Errorf("expected %s, or KEY=VALUE for other keys", lastNames(need.Keys))
			}
			return set(pairs...)
		})
	}
}

// lastNames lists keys without the object that they are in.
func lastNames(keys []string) string {
	var names []string
	for _, key := range keys {
		names = append(names, key[strings.LastIndex(key, ".")+1:])
	}
	return strings.Join(names, " and ")
}

// impliedBy returns, when the keys are a bin's and the survey is one line, the
// number that all its bins share as NAME=VALUE, and the name of the other.
func (s *Shell) impliedBy(keys []string) (shared, along string) {
	in := s.bench.Inputs()
	if lastNames(keys) != "inline and crossline" || !in.Has {
		return "", ""
	}
	bins := in.Value.Survey.Bins
	switch first := bins[0]; {
	case !slices.ContainsFunc(bins, func(b model.Bin) bool { return b.Inline != first.Inline }):
		return fmt.Sprint("inline=", first.Inline), "crossline"
	case !slices.ContainsFunc(bins, func(b model.Bin) bool { return b.Crossline != first.Crossline }):
		return fmt.Sprint("crossline=", first.Crossline), "inline"
	}
	return "", ""
}

// answerTo returns the keys and values that an answer gives, or nil. It holds
// a value for each key, or else names keys of the same object, as in "x=1 y=2".
func answerTo(keys []string, answer string) (pairs []string) {
	words := strings.Fields(answer)
	if strings.Contains(answer, "=") {
		object := keys[0][:strings.LastIndex(keys[0], ".")+1]
		for _, word := range words {
			name, value, _ := strings.Cut(word, "=")
			if value == "" {
				return nil
			}
			pairs = append(pairs, object+name, value)
		}
		return pairs
	}
	if len(keys) > 1 {
		words = strings.Fields(strings.ReplaceAll(answer, ",", " "))
	} else if len(words) > 0 {
		words = []string{answer}
	}
	for i := 0; i < len(keys) && len(words) == len(keys); i++ {
		pairs = append(pairs, keys[i], words[i])
	}
	return pairs
}
