// Package sessions is the JSON session: the only state that invertty has. The
// workbench edits one, the command line reads one, and a run saves one with
// every worked-out value filled in.
//
// The struct tags of Session describe each key once. Checking, forms, the JSON
// Schema and the manual's table are made from them.
//
// Package prepare turns a session into work, package runs does that work into
// a run folder, and package examples makes sessions with known answers.
package sessions
