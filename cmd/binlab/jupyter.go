package main

import "github.com/spf13/cobra"

func jupyterCommands() []*cobra.Command { return nil }
