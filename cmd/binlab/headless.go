package main

import "github.com/spf13/cobra"

func headlessCommands() []*cobra.Command { return nil }
