-- Edits a template of the example site, without saving it. twig-cli/tests/lsp/neovim.rs runs this from the root of the
-- repository, and checks what it prints.

local function wait_for(what, condition)
  assert(vim.wait(60000, condition, 10), 'timed out waiting for ' .. what)
end

local function say(...)
  io.stdout:write(table.concat({ ... }, ' '), '\n')
end

local function test()
  dofile('editors/neovim/twig.lua')
  vim.cmd('edit examples/axum-site/templates/birds.html.twig')
  local row = vim.fn.search('bird.latin')
  local function type_line(text)
    vim.api.nvim_buf_set_lines(0, row - 1, row, true, { text })
    vim.api.nvim_win_set_cursor(0, { row, #text - 5 })
  end

  type_line('🐦 {{ bird.latn }}')
  wait_for('a diagnostic', function() return #vim.diagnostic.get(0) > 0 end)
  local found = vim.diagnostic.get(0)[1]
  say('diagnostic:', vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col), found.message:match('[^\n]*'))

  type_line('🐦 {{ bird.<br>')
  local position = { line = row - 1, character = 11 }
  local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = position }
  local _, answer = next(vim.lsp.buf_request_sync(0, 'textDocument/completion', params, 60000))
  say('completion:', unpack(vim.tbl_map(function(item) return item.label end, answer.result)))

  type_line('🐦 {{ bird.latin }}')
  wait_for('the diagnostic to go', function() return #vim.diagnostic.get(0) == 0 end)
  vim.o.hidden = true
  vim.lsp.buf.definition()
  wait_for('a jump', function() return vim.fn.expand('%:e') == 'rs' end)
  say('definition:', vim.fn.expand('%:.'), vim.fn.expand('<cword>'))
end

local passed, fault = pcall(test)
if not passed then io.stderr:write(fault, '\n') end
vim.cmd(passed and 'qall!' or 'cquit!')
