; Installs for one user, so it needs no administrator. .ci/wine/build.py gives the values in capitals.
Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh

!define LISTED "Software\Microsoft\Windows\CurrentVersion\Uninstall\yardedit"
!define YARD "Software\Classes\yardedit.yard"
!define APPLICATION "Software\Classes\Applications\yardedit-window.exe"
!define WINDOW "$INSTDIR\yardedit-window.exe"
!define UNINSTALLER "uninstall-yardedit.exe"

Name "yardedit ${VERSION}"
OutFile "${SETUP}"
BrandingText " "
InstallDir "$LOCALAPPDATA\Programs\yardedit"
InstallDirRegKey HKCU "${LISTED}" InstallLocation

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!define MUI_FINISHPAGE_RUN_TEXT "Open yardedit"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "yardedit will be removed. Your yards and your preferences stay."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; A program that runs cannot be opened for writing.
!macro WaitUntilClosed FILE
  ${DoWhile} ${FileExists} "${FILE}"
    ClearErrors
    FileOpen $0 "${FILE}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL "yardedit is running. Save your work, close it, and try again." /SD IDCANCEL IDCANCEL`
      Abort "yardedit is running, so nothing was changed."
    ${EndIf}
  ${Loop}
!macroend

Section
  ; The older version's own uninstaller knows which files were its own.
  ReadRegStr $1 HKCU "${LISTED}" InstallLocation
  ${If} $1 != ""
    !insertmacro WaitUntilClosed "$1\yardedit-window.exe"
    !insertmacro WaitUntilClosed "$1\yardedit.exe"
    DetailPrint "Removing the older version"
    ExecWait '"$1\${UNINSTALLER}" /S _?=$1'
    Delete "$1\${UNINSTALLER}"
    RMDir $1
  ${EndIf}

  SetOutPath $INSTDIR
  File /r "${PROGRAM}/*"
  WriteUninstaller "$INSTDIR\${UNINSTALLER}"
  CreateShortcut "$SMPROGRAMS\yardedit.lnk" "${WINDOW}" "" "${WINDOW}" 0 SW_SHOWNORMAL "" "Railway yard editor"
  ExecWait '"${WINDOW}" --add-to-path'

  ; Offered under "Open with". Whichever program opens railML today keeps doing so.
  WriteRegStr HKCU "${YARD}" "" "railML yard"
  WriteRegStr HKCU "${YARD}\DefaultIcon" "" "${WINDOW},0"
  WriteRegStr HKCU "${YARD}\shell\open\command" "" '"${WINDOW}" "%1"'
  WriteRegStr HKCU "Software\Classes\.railml\OpenWithProgids" "yardedit.yard" ""
  WriteRegStr HKCU "${APPLICATION}" FriendlyAppName "yardedit"
  WriteRegStr HKCU "${APPLICATION}\SupportedTypes" ".railml" ""
  WriteRegStr HKCU "${APPLICATION}\shell\open\command" "" '"${WINDOW}" "%1"'
  ${RefreshShellIcons}

  WriteRegStr HKCU "${LISTED}" DisplayName "yardedit"
  WriteRegStr HKCU "${LISTED}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${LISTED}" DisplayIcon "${WINDOW}"
  WriteRegStr HKCU "${LISTED}" InstallLocation $INSTDIR
  WriteRegStr HKCU "${LISTED}" UninstallString '"$INSTDIR\${UNINSTALLER}"'
  WriteRegStr HKCU "${LISTED}" QuietUninstallString '"$INSTDIR\${UNINSTALLER}" /S'
  WriteRegDWORD HKCU "${LISTED}" NoModify 1
  WriteRegDWORD HKCU "${LISTED}" NoRepair 1
  SectionGetSize 0 $0
  WriteRegDWORD HKCU "${LISTED}" EstimatedSize $0
SectionEnd

Section Uninstall
  !insertmacro WaitUntilClosed "${WINDOW}"
  !insertmacro WaitUntilClosed "$INSTDIR\yardedit.exe"
  ExecWait '"${WINDOW}" --remove-from-path'
  !include "${REMOVALS}"
  Delete "$INSTDIR\${UNINSTALLER}"
  RMDir $INSTDIR
  Delete "$SMPROGRAMS\yardedit.lnk"
  DeleteRegValue HKCU "Software\Classes\.railml\OpenWithProgids" "yardedit.yard"
  DeleteRegKey HKCU "${YARD}"
  DeleteRegKey HKCU "${APPLICATION}"
  DeleteRegKey HKCU "${LISTED}"
  ${RefreshShellIcons}
SectionEnd
