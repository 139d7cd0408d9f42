-- Edits the open script through Neovim's own client. `tests/suite/lsp/neovim.rs` checks the files afterwards.
-- luacheck: read globals vim

local PATIENCE = 60000

local function wait_for(what, holds)
  assert(vim.wait(PATIENCE, holds, 10), "timed out waiting for " .. what)
end

local function findings()
  return vim.diagnostic.get(0)
end

local function ask(method, params)
  params.textDocument = vim.lsp.util.make_text_document_params()
  local _, response = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, PATIENCE))
  return assert(response.result, method)
end

local function edit()
  vim.api.nvim_buf_set_lines(0, -1, -1, true, { "Brek;" })
  wait_for("a finding", function() return #findings() == 1 end)
  assert(findings()[1].lnum == 2 and findings()[1].message:find("did you mean `Break`"))

  local start = { line = 2, character = 0 }
  local actions = ask("codeAction", { range = { start = start, ["end"] = start }, context = { diagnostics = {} } })
  vim.lsp.util.apply_workspace_edit(actions[1].edit, "utf-16")
  wait_for("the fix", function() return #findings() == 0 end)

  vim.fn.search("Opening")
  vim.lsp.buf.rename("Act One")
  wait_for("the renaming", function() return vim.fn.search("Act One", "nw") > 0 end)

  local format = vim.lsp.buf.format or function() vim.lsp.buf.formatting_sync(nil, PATIENCE) end
  format({ timeout_ms = PATIENCE })
  vim.cmd("wall")
end

local is_done, problem = pcall(edit)
if not is_done then
  io.stderr:write(problem)
end
vim.cmd(is_done and "qall!" or "cquit")
